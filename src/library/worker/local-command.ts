// A command of the program's, which runs on the program's thread while the rest of its run is on the worker.
import { Header, Row, RowMaker, wrongWidth } from "../../core/table/index.js";
import type { Batch, Cell, Context, Handler, OptionValues, Options, Workspace } from "../../core/table/index.js";
import { misuse } from "../../run/outputs.js";
import type { Step } from "../../run/plan.js";
import { atRow } from "../../run/step.js";
import { ParcelOpener, ParcelPacker } from "./packed-batch.js";
import type { Peer } from "./peer.js";
import type { GuestHeader, GuestInput, RunWorker } from "./protocol.js";

const FULL = 256 * 1024;

/** The part of `StepOutput` that guests use. It checks a row at once, and passes rows on in parcels. */
class GuestOutput {
  inputHasHeader = true;
  /** The batch that the guest is working on. */
  batch: Batch | undefined;
  private unsent: GuestHeader | undefined;
  private maker: RowMaker | undefined;
  private width = 0;
  private readonly packer: ParcelPacker;

  constructor(
    private readonly step: Step,
    private readonly position: number,
    private readonly worker: Peer<RunWorker>,
    private readonly workspace: Workspace,
  ) {
    this.packer = new ParcelPacker(workspace);
  }

  get full(): boolean {
    return this.packer.size >= FULL;
  }

  header(names: readonly string[]): void {
    if (this.maker) throw misuse("a header was not expected");
    this.maker = new RowMaker(this.workspace, (this.width = names.length));
    this.unsent = { names, inputHasHeader: this.inputHasHeader, reorders: this.step.command.reorders };
  }

  row(given: Row | readonly Cell[]): void {
    if (!this.maker) throw misuse("a row came before the header");
    // With the line that the guest is at, a fault in writing the row can be placed.
    const row = given instanceof Row ? given : this.maker.make(given, this.batch?.current?.line);
    if (row.width !== this.width) throw wrongWidth(row.width, this.width);
    this.packer.add(row);
  }

  /** A full parcel need not be a full output, which is for the worker to see. */
  drain(): Promise<void> {
    return this.send(!this.full);
  }

  async send(drains: boolean): Promise<void> {
    const { worker, position, packer, unsent } = this;
    this.unsent = undefined;
    if (unsent) await worker.call("header", position, unsent);
    if (this.maker && (drains || packer.size > 0)) await worker.call("rows", position, packer.take(), drains);
  }
}

/** Its context has only the options, header, output and workspace, and the input's types and decimal mark. */
export class Guest {
  private readonly out: GuestOutput;
  private handler!: Handler;
  private opener!: ParcelOpener;

  constructor(
    private readonly step: Step,
    position: number,
    worker: Peer<RunWorker>,
    private readonly workspace: Workspace,
  ) {
    this.out = new GuestOutput(step, position, worker, workspace);
  }

  /** Gives whether the command takes rows. */
  async start(input: GuestInput): Promise<boolean> {
    const { out, workspace, step } = this;
    const header = new Header(input.header.names, input.header.file, input.header.line);
    const context = { options: step.options, header, input, out, workspace };
    this.opener = new ParcelOpener(workspace, header.width, header.file);
    out.inputHasHeader = input.hasHeader;
    this.handler = await this.sending(() => step.command.start(context as unknown as Context<OptionValues<Options>>));
    return this.handler.rows !== undefined;
  }

  async rows(parcel: Uint8Array): Promise<void> {
    const batch = (this.out.batch = this.opener.open(parcel));
    await this.sending(() => this.handler.rows!(batch));
  }

  async end(): Promise<void> {
    await this.sending(() => this.handler.end?.());
  }

  /** The rows above a fault go first. */
  private async sending<Result>(work: () => Result): Promise<Awaited<Result>> {
    try {
      return await work();
    } catch (error) {
      throw atRow(error, this.out.batch?.current);
    } finally {
      this.out.batch = undefined;
      await this.out.send(false);
    }
  }
}

// Runs a command that the program defines on the program's own thread, while the rest of the run is on a worker.
import { withListsExpanded, Header, Row, RowMaker, wrongWidth, type Field } from "../../core/table/index.js";
import type { Batch, Cell, Context, Handler, OptionValues, Options, Workspace } from "../../core/table/index.js";
import { misuse } from "../../run/outputs.js";
import type { Step } from "../../run/plan.js";
import { atRow } from "../../run/step.js";
import { BatchUnpacker, BatchPacker } from "./packed-batch.js";
import type { Peer } from "./peer.js";
import type { CommandHeader, CommandInput, RunWorker } from "./protocol.js";

const BATCH_BYTES = 256 * 1024;

/** The part of `StepOutput` that a local command uses. It checks each row at once, and sends rows in packed batches. */
class OutputProxy {
  inputHasHeader = true;
  /** The batch that the command is working on. */
  batch: Batch | undefined;
  private unsent: CommandHeader | undefined;
  private maker: RowMaker | undefined;
  private width = 0;
  private readonly packer: BatchPacker;

  constructor(
    private readonly step: Step,
    private readonly position: number,
    private readonly worker: Peer<RunWorker>,
    private readonly workspace: Workspace,
  ) {
    this.packer = new BatchPacker(workspace);
  }

  get full(): boolean {
    return this.packer.size >= BATCH_BYTES;
  }

  header(fields: readonly (string | Field)[]): void {
    const { names, fields: all } = new Header(fields);
    if (this.maker) throw misuse("a header was not expected");
    this.maker = new RowMaker(this.workspace, (this.width = names.length));
    // Only a command with no input makes up its fields' readings. The worker has those of an input itself.
    const decimalMarks = this.step.inputs.length > 0 ? [] : all.map((field) => field.reading?.()?.decimalMark);
    this.unsent = { names, decimalMarks, inputHasHeader: this.inputHasHeader, reorders: this.step.command.reorders };
  }

  row(given: Row | readonly Cell[]): void {
    if (!this.maker) throw misuse("a row came before the header");
    // A new row gets the current row's line, so that an error in writing it can name that line.
    const row = given instanceof Row ? given : this.maker.make(given, this.batch?.current?.line);
    if (row.width !== this.width) throw wrongWidth(row.width, this.width);
    this.packer.add(row);
  }

  /** A full batch does not mean that the output is full. The worker checks that itself. */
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
export class LocalCommand {
  private readonly out: OutputProxy;
  private handler!: Handler;
  private unpacker!: BatchUnpacker;

  constructor(
    private readonly step: Step,
    position: number,
    worker: Peer<RunWorker>,
    private readonly workspace: Workspace,
  ) {
    this.out = new OutputProxy(step, position, worker, workspace);
  }

  /** Returns whether the command takes rows. */
  async start(input: CommandInput): Promise<boolean> {
    const { out, workspace, step } = this;
    const fields = input.header.names.map((name, index) => ({ name, lack: input.lacks[index] }));
    const header = new Header(fields, input.header.file, input.header.line);
    const options = withListsExpanded(step.command.options, step.options, [header]);
    const context = { options, header, input: { ...input, header }, out, workspace };
    this.unpacker = new BatchUnpacker(workspace, header.width, header.file);
    out.inputHasHeader = input.hasHeader;
    this.handler = await this.runAndSend(() =>
      step.command.start(context as unknown as Context<OptionValues<Options>>),
    );
    return this.handler.rows !== undefined;
  }

  async rows(packed: Uint8Array): Promise<void> {
    const batch = (this.out.batch = this.unpacker.unpack(packed));
    await this.runAndSend(() => this.handler.rows!(batch));
  }

  async end(): Promise<void> {
    await this.runAndSend(() => this.handler.end?.());
  }

  /** Runs `work` and sends its rows. If it throws, the rows before the error are still sent. */
  private async runAndSend<Result>(work: () => Result): Promise<Awaited<Result>> {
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

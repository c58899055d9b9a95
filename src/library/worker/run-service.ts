// The worker's side of a run. The program's streams and commands are replaced by proxies that call back to it.
import { CsvuError } from "../../core/diagnostics/index.js";
import {
  computedField,
  fieldsByName,
  type Batch,
  type Command,
  type Context,
  type Handler,
} from "../../core/table/index.js";
import type { ByteSink } from "../../io/output/byte-sink.js";
import type { StepOutput } from "../../run/outputs.js";
import { runPlan, type RunResult } from "../../run/run.js";
import { atRow } from "../../run/step.js";
import { builtInCommand } from "../built-in.js";
import { libraryHost } from "../host.js";
import { FormatProxies } from "./format-proxies.js";
import { BatchUnpacker, BatchPacker } from "./packed-batch.js";
import type { Peer } from "./peer.js";
import { plainHeader, type CommandHeader, type RunCaller, type RunWorker } from "./protocol.js";
import { sourceProxy } from "./source-proxy.js";
import { outputMark } from "../../core/values/index.js";

function sinkProxy(caller: Peer<RunCaller>, output: number): ByteSink {
  caller.tell("openOutput", output);
  return {
    write: (data) => caller.call("write", output, data),
    commit: () => caller.call("commit", output),
    abort: () => caller.tell("abort", output),
  };
}

/** A run does not wait for each note. But if `onNote` throws, the run fails with that error before it commits. */
class NoteRelay {
  private last: Promise<void> | undefined;
  private failure: { error: unknown } | undefined;

  constructor(private readonly caller: Peer<RunCaller>) {}

  send(line: string): void {
    if (this.failure) throw this.failure.error;
    this.last = this.caller.call("note", line).catch((error: unknown) => void (this.failure ??= { error }));
  }

  async delivered(): Promise<void> {
    await this.last;
    if (this.failure) throw this.failure.error;
  }
}

class CommandProxy implements Command {
  readonly summary = "";
  reorders: boolean | undefined;
  private context!: Context<object>;
  private unpacker!: BatchUnpacker;

  constructor(
    readonly name: string,
    readonly inputs: Command["inputs"],
    private readonly step: number,
    private readonly caller: Peer<RunCaller>,
  ) {}

  async start(context: Context<object>): Promise<Handler> {
    const { caller, step } = this;
    const table = (this.context = context).input;
    const { header, hasHeader, declaredTypes } = table;
    const outputMarks = header.indexes().map((index) => outputMark(table, index));
    const packer = new BatchPacker(context.workspace);
    const lacks = header.fields.map(({ lack }) => lack);
    const input = { header: plainHeader(header), hasHeader, declaredTypes, outputMarks, lacks };
    const takesRows = await caller.call("start", step, input);
    return {
      rows: takesRows ? (batch) => this.sendRows(batch, packer) : undefined,
      end: () => caller.call("end", step),
    };
  }

  /** Rows cross without their files, so each input's go on their own, and an error gets its file back here. */
  private async sendRows(batch: Batch, packer: BatchPacker): Promise<void> {
    for (let from = 0, to = 0; from < batch.length; from = to) {
      const { file } = batch.at(from);
      while (to < batch.length && batch.at(to).file === file) to++;
      try {
        await this.caller.call("rows", this.step, packer.take(batch.slice(from, to)));
      } catch (error) {
        if (error instanceof CsvuError && error.file === this.context.header.file) error.file = file;
        throw error;
      }
    }
  }

  writeHeader({ names, decimalMarks, inputHasHeader, reorders }: CommandHeader): void {
    const { out, workspace, header, input } = this.context;
    this.reorders = reorders;
    this.unpacker = new BatchUnpacker(workspace, names.length, header.file);
    (out as StepOutput).inputHasHeader = inputHasHeader;
    out.header(
      fieldsByName(input, names).map((field, at) => (decimalMarks[at] === "." ? computedField(names[at]!) : field)),
    );
  }

  async writeRows(packed: Uint8Array, drains: boolean): Promise<void> {
    const { out } = this.context;
    for (const row of this.unpacker.unpack(packed)) {
      try {
        out.row(row);
      } catch (error) {
        throw atRow(error, row);
      }
      if (out.full) await out.drain();
    }
    if (drains) await out.drain();
  }
}

export function runService(caller: Peer<RunCaller>): RunWorker {
  const proxies: CommandProxy[] = [];
  const ownFormats = new FormatProxies(caller);
  let outputs = 0;
  return {
    async run(plan, streams, formats) {
      const steps = await Promise.all(
        plan.steps.map(async ({ command, ...step }, at) => ({
          ...step,
          command:
            typeof command === "string"
              ? (await builtInCommand(command))!
              : (proxies[at] = new CommandProxy(command.name, command.inputs, at, caller)),
        })),
      );
      const host = libraryHost({
        stdin: streams.stdin ? () => sourceProxy(caller, { close: () => caller.call("closeInput") }) : undefined,
        stdout: streams.stdout ? () => sinkProxy(caller, outputs++) : undefined,
      });
      const notes = new NoteRelay(caller);
      const beforeCommit = (): Promise<void> => notes.delivered();
      const run = (): Promise<RunResult> =>
        runPlan({ ...plan, steps }, { ...host, beforeCommit }, (_, line) => notes.send(line));
      return ownFormats.with(formats, run).finally(beforeCommit);
    },
    formatInput: (use) => ownFormats.input(use),
    header: (step, header) => proxies[step]!.writeHeader(header),
    rows: (step, packed, drains) => proxies[step]!.writeRows(packed, drains),
  };
}

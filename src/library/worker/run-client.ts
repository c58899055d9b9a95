// The program's side of a run on the worker.
import { Workspace } from "../../core/table/index.js";
import type { CommonOptions } from "../../generated/option-types.js";
import type { ByteSource } from "../../io/input/byte-source.js";
import type { ByteSink } from "../../io/output/byte-sink.js";
import type { Plan } from "../../run/plan.js";
import type { RunResult } from "../../run/run.js";
import { builtInCommand } from "../built-in.js";
import { runOnThisThread, type Streams } from "../host.js";
import { formatService, plainFormats } from "./format-client.js";
import { LocalCommand } from "./local-command.js";
import { openJob } from "./pool.js";
import type { FormatCaller, PlainPlan, RunCaller, RunWorker } from "./protocol.js";

async function plainPlan(plan: Plan): Promise<PlainPlan> {
  const steps = plan.steps.map(async ({ command, ...step }) => {
    const { name, inputs } = command;
    // Under a shorthand name, a built-in command is a copy of its declaration.
    const isBuiltIn = command.calledAs !== undefined || command === (await builtInCommand(name));
    return isBuiltIn ? { ...step, command: name } : { ...step, command: { name, inputs }, options: {} };
  });
  return { ...plan, steps: await Promise.all(steps) };
}

function streamService({
  stdin,
  stdout,
}: Streams): Omit<RunCaller, "note" | "start" | "rows" | "end" | keyof FormatCaller> {
  let input: ByteSource | undefined;
  const outputs: Promise<ByteSink>[] = [];
  return {
    pull: () => (input ??= stdin!()).next(),
    closeInput: () => (input ??= stdin!()).close(),
    openOutput: async (output) => void (await (outputs[output] = new Promise((resolve) => resolve(stdout!())))),
    write: async (output, data) => (await outputs[output]!).write(data),
    commit: async (output) => (await outputs[output]!).commit(),
    abort: async (output) => (await outputs[output]!).abort(),
  };
}

/** Runs a plan on a worker, so that waiting for the disk does not block this thread. */
export async function runOnWorker(plan: Plan, streams: Streams, onNote: CommonOptions["onNote"]): Promise<RunResult> {
  const plain = await plainPlan(plan);
  const job = await openJob<RunWorker>("run");
  if (!job) return runOnThisThread(plan, streams, onNote);
  const workspace = new Workspace(0);
  const localCommands: LocalCommand[] = [];
  let listens = true;
  job.peer.service = {
    ...streamService(streams),
    ...formatService(job.peer),
    note(line) {
      if (!listens) return;
      // Once `onNote` has thrown, it gets none of the notes that are still on their way.
      listens = false;
      onNote?.(line);
      listens = true;
    },
    start: (step, input) =>
      (localCommands[step] = new LocalCommand(plan.steps[step]!, step, job.peer, workspace)).start(input),
    rows: (step, packed) => localCommands[step]!.rows(packed),
    end: (step) => localCommands[step]!.end(),
  } satisfies RunCaller;
  try {
    return await job.peer.call("run", plain, { stdin: !!streams.stdin, stdout: !!streams.stdout }, plainFormats());
  } finally {
    job.close();
    workspace.dispose();
  }
}

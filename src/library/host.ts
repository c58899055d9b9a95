// A program's surroundings: nothing blocks, and the process's own streams are not ours to use.
import { usageError } from "../core/diagnostics/index.js";
import type { CommonOptions } from "../generated/option-types.js";
import type { Host } from "../io/host.js";
import type { Plan } from "../run/plan.js";
import { runPlan, type RunResult } from "../run/run.js";
import { sharedBudget } from "./budget.js";

/** What stands for `-`, and takes a result that goes to no file. */
export type Streams = Partial<Pick<Host, "stdin" | "stdout">>;

function lacking(stream: string): () => never {
  return () => {
    throw usageError(`the library has no ${stream}`, "give a path or a stream");
  };
}

export function libraryHost({ stdin = lacking("stdin"), stdout = lacking("stdout") }: Streams = {}): Host {
  return { blocking: false, stdin, stdout, sharedBudget: sharedBudget() };
}

/** Runs a plan on this thread. That suits one that writes no file and holds no rows. */
export function runHere(plan: Plan, streams: Streams, onNote: CommonOptions["onNote"]): Promise<RunResult> {
  return runPlan(plan, libraryHost(streams), (_, line) => onNote?.(line));
}

// The host for runs in the library: nothing blocks, and the process's own stdin and stdout are not used.
import { usageError } from "../core/diagnostics/index.js";
import type { LoadSchema } from "../core/table/index.js";
import type { CommonOptions } from "../generated/option-types.js";
import type { Host } from "../io/host.js";
import type { Plan } from "../run/plan.js";
import { runPlan, type RunResult } from "../run/run.js";
import { sharedBudget } from "./budget.js";

/** `stdin` is read for the input `-`, and `stdout` takes a result that does not go to a file. */
export type Streams = Partial<Pick<Host, "stdin" | "stdout">>;

function unavailable(stream: string): () => never {
  return () => {
    throw usageError(`the library has no ${stream}`, "give a path or a stream");
  };
}

const loadSchema: LoadSchema = async (path, access) =>
  (await import("../engines/schema/result-check.js")).loadSchema(path, access);

export function libraryHost({ stdin = unavailable("stdin"), stdout = unavailable("stdout") }: Streams = {}): Host {
  return { blocking: false, stdin, stdout, loadSchema, sharedBudget: sharedBudget() };
}

/** Runs a plan on this thread. That suits a plan that writes no file and holds no rows. */
export function runOnThisThread(plan: Plan, streams: Streams, onNote: CommonOptions["onNote"]): Promise<RunResult> {
  return runPlan(plan, libraryHost(streams), (_, line) => onNote?.(line));
}

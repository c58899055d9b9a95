// Threads. The main thread reads the file from start to end as it always does, but steps over each range that a worker
// has read for it. A worker runs the same steps, and its work is used only if nothing unusual happened in the range:
// no error, no note, no new conclusion about a column, and a border that was guessed right. Any other range the main
// thread reads itself. So output, notes and errors are those of one thread by construction.
import type { Worker } from "node:worker_threads";
import type { Host } from "../../io/host.js";
import type { Plan } from "../plan.js";
import { runPlan, type Report, type RunResult } from "../run.js";
import { WORKER_MEMORY, jobFor, largeJsonLines, type Job, type RangeJob } from "./job.js";

export interface Threads {
  readonly rangeSize: number;
  /** Starts a thread that calls `follow` or `followJsonLines`, or else does a job for `browse`. */
  startWorker(job: RangeJob | { readonly browse: object }): Worker;
}

/** The workers count against `--memory`, up to half of it. */
function withoutWorkerMemory(plan: Plan, { threads }: Job): Plan {
  const { memory } = plan.run;
  return { ...plan, run: { ...plan.run, memory: Math.max(memory / 2, memory - (threads - 1) * WORKER_MEMORY) } };
}

function sharingJsonLines(plan: Plan, host: Host, threads: Threads): Host {
  const files = largeJsonLines(plan, threads.rangeSize);
  if (files.size === 0) return host;
  return {
    ...host,
    async shareJsonLines(setup, text) {
      const fingerprint = files.get(setup.name);
      if (fingerprint === undefined) return undefined;
      return (await import("./json-lines.js")).leadJsonLines(setup, text, { fingerprint, run: plan.run, threads });
    },
  };
}

/** Runs the plan, with workers if its steps and the size of its input allow. */
export async function runOnThreads(plan: Plan, host: Host, report: Report, threads: Threads): Promise<RunResult> {
  const job = await jobFor(plan, threads.rangeSize);
  if (!job) return runPlan(plan, sharingJsonLines(plan, host, threads), report);
  const { WorkerPool } = await import("./worker-pool.js");
  const pool = new WorkerPool(job, threads);
  try {
    const { lead } = await import("./leader.js");
    return await runPlan(withoutWorkerMemory(plan, job), host, report, (source, turn, run) =>
      lead(source, turn, run, pool),
    );
  } finally {
    pool.stop();
  }
}

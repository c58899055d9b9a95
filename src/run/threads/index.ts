// Threads. The main thread reads the file from start to end as it always does, but steps over each range that a worker
// has read for it. A worker runs the same steps, and its work is used only if nothing unusual happened in the range:
// no error, no note, no new conclusion about a column, and a border that was guessed right. Any other range the main
// thread reads itself. So output, notes and errors are those of one thread by construction.
import type { Worker } from "node:worker_threads";
import type { Host } from "../../io/host.js";
import type { Plan } from "../plan.js";
import { runPlan, type Report, type RunResult } from "../run.js";
import { WORKER_MEMORY, jobFor, largeFile, largeJsonLines, type Job, type RangeJob } from "./job.js";

export interface Threads {
  readonly rangeSize: number;
  /** Starts a thread that calls `follow`, `followJsonLines` or `followColumns`, or else does a job for `browse`. */
  startWorker(job: RangeJob | { readonly browse: object }): Worker;
}

/** The workers count against `--memory`, up to half of it. */
function withoutWorkerMemory(plan: Plan, { threads }: Job): Plan {
  const { memory } = plan.run;
  return { ...plan, run: { ...plan.run, memory: Math.max(memory / 2, memory - (threads - 1) * WORKER_MEMORY) } };
}

/** For a plan whose steps stay on one thread. */
function sharingReading(plan: Plan, host: Host, threads: Threads): Host {
  const { run } = plan;
  const jsonLines = largeJsonLines(plan, threads.rangeSize);
  if (jsonLines.size === 0 && !plan.steps.some(({ reads }) => reads.asDatabase)) return host;
  return {
    ...host,
    async shareJsonLines(setup, text) {
      const file = jsonLines.get(setup.name);
      return file && (await import("./json-lines.js")).leadJsonLines(setup, text, { ...file, run, threads });
    },
    async shareColumns(setup, used) {
      const file = largeFile(setup.name, threads.rangeSize);
      if (!file) return undefined;
      const { leadColumns } = await import("./columns.js");
      return (source) => leadColumns(source, setup, used(), { ...file, run, threads });
    },
  };
}

/** Runs the plan, with workers if its steps and the size of its input allow. */
export async function runOnThreads(plan: Plan, host: Host, report: Report, threads: Threads): Promise<RunResult> {
  const job = await jobFor(plan, threads.rangeSize);
  if (!job) return runPlan(plan, sharingReading(plan, host, threads), report);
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

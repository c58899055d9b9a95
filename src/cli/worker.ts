// The program as a worker thread of itself.
import { createRequire } from "node:module";
import type * as WorkerThreads from "node:worker_threads";
import type { Job } from "../run/threads/job.js";
import { loadCommand } from "./catalog.js";

/** Handing over a range takes some 0.1 ms, and reading one of this size a few. */
export const RANGE_SIZE = 4 * 2 ** 20;

/** Asking `isMainThread` would load the module in every run. */
const WORKER_MARK = "\0worker";

function workerThreads(): typeof WorkerThreads {
  return createRequire(import.meta.url)("node:worker_threads") as typeof WorkerThreads;
}

export function startWorker(program: string, job: Job): WorkerThreads.Worker {
  // Unless a worker has streams of its own, Node sets up process.stdout for it, and makes a pipe there non-blocking.
  const streams = { stdout: true, stderr: true };
  return new (workerThreads().Worker)(program, { workerData: job, argv: [WORKER_MARK], execArgv: [], ...streams });
}

export function isWorker(): boolean {
  return process.argv[2] === WORKER_MARK;
}

export async function runWorker(): Promise<void> {
  const { workerData, parentPort } = workerThreads();
  const { follow } = await import("../run/threads/follower.js");
  await follow(workerData as Job, parentPort!, loadCommand);
}

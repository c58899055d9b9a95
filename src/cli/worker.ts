// Starts worker threads, which run this same program, and is their entry point.
import { createRequire } from "node:module";
import type * as WorkerThreads from "node:worker_threads";
import type { Job } from "../run/threads/job.js";
import { loadCommand } from "./catalog.js";

/** Handing over a range takes about 0.1 ms, and reading one of this size takes a few ms. */
export const RANGE_SIZE = 4 * 2 ** 20;

/** Marks a worker thread. Asking `isMainThread` would load `node:worker_threads` in every run. */
const WORKER_ARGUMENT = "\0worker";

function workerThreads(): typeof WorkerThreads {
  return createRequire(import.meta.url)("node:worker_threads") as typeof WorkerThreads;
}

export function startWorker(program: string, job: object): WorkerThreads.Worker {
  // Unless a worker has streams of its own, Node sets up process.stdout for it, and makes a pipe there non-blocking.
  const streams = { stdout: true, stderr: true };
  return new (workerThreads().Worker)(program, { workerData: job, argv: [WORKER_ARGUMENT], execArgv: [], ...streams });
}

export function isWorker(): boolean {
  return process.argv[2] === WORKER_ARGUMENT;
}

export async function runWorker(): Promise<void> {
  const { workerData, parentPort } = workerThreads();
  if (workerData.browse) return (await import("./browse/table/job-worker.js")).serveJob(workerData.browse, parentPort!);
  if (workerData.jsonLines)
    return (await import("../run/threads/json-lines.js")).followJsonLines(workerData, parentPort!);
  if (workerData.columns) return (await import("../run/threads/columns.js")).followColumns(workerData, parentPort!);
  const { follow } = await import("../run/threads/follower.js");
  await follow(workerData as Job, parentPort!, loadCommand);
}

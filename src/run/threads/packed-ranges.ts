// What is common where workers only read a file, and a range's output is its packed rows.
import type { MessagePort } from "node:worker_threads";
import type { Notes } from "../../core/diagnostics/index.js";
import type { PendingRows } from "../../io/formats/records/pending-rows.js";
import type { Host } from "../../io/host.js";
import { ByteSource } from "../../io/input/byte-source.js";
import type { RangeReader } from "../../io/input/range-reader.js";
import type { Plan } from "../plan.js";
import { Follower } from "./follower.js";
import type { Threads } from "./index.js";
import { RANGES_PER_WORKER, WORKER_MEMORY, threadsWanted, type LargeFile, type RangeJob } from "./job.js";
import type { Pipeline } from "./pipeline.js";
import { RangeState } from "./range-state.js";

export interface Sharing extends LargeFile, Pick<Plan, "run"> {
  readonly threads: Threads;
}

export async function readingJob(path: string, sharing: Sharing, mostThreads: number): Promise<RangeJob> {
  const { run, size, fingerprint } = sharing;
  const { rangeSize } = sharing.threads;
  const ranges = Math.ceil(size / rangeSize);
  const workers = Math.floor(Math.min(ranges / RANGES_PER_WORKER, run.memory / 2 / WORKER_MEMORY));
  return {
    steps: [{ inputs: [path] }],
    gathers: false,
    threads: Math.min(await threadsWanted(run), 1 + workers, mostThreads),
    rangeSize,
    spans: [{ first: 0, last: ranges - 1 }],
    rangeState: RangeState.memoryFor(ranges),
    fingerprint,
  };
}

function pipelineOf(notes: Notes, buffer: Partial<Pipeline["output"]["buffer"]>): Pipeline {
  const idle = async (): Promise<void> => undefined;
  return { handlers: [{}], notes, output: { isRowIndependent: true, buffer: { flush: idle, pass: idle, ...buffer } } };
}

/** On the main thread, adds the workers' rows to `rows`. */
export function receiving(rows: PendingRows, reader: RangeReader, notes: Notes): Pipeline {
  return pipelineOf(notes, { pass: async (packed) => rows.addPacked(packed, reader.linesBefore) });
}

/** On a worker, sends `rows` at the end of each range. */
export function sending(rows: PendingRows, follower: Follower, notes: Notes): Pipeline {
  return pipelineOf(notes, { flush: () => rows.moveTo(follower.output) });
}

/** Runs a worker thread. It never reports an error, because the main thread will meet any real one too. */
export async function followReading(
  job: RangeJob,
  port: MessagePort,
  read: (follower: Follower, host: Host) => Promise<void>,
): Promise<void> {
  const follower = new Follower(job, port);
  const host: Host = { blocking: true, stdin: () => ByteSource.of([]), stdout: () => follower.output };
  do await read(follower, host).catch(() => undefined);
  while (follower.giveUp());
}

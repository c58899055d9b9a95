// Shares the scanning of a delimited file that a step opens by name, as `sql` does. Workers run no steps here: a range's
// output is the cells that the step uses, packed, and the main thread hands them on as batches.
import type { MessagePort } from "node:worker_threads";
import { Notes } from "../../core/diagnostics/index.js";
import { Projection, Workspace, type Batch, type ReadRequests, type RowSource } from "../../core/table/index.js";
import type { ReadSetup } from "../../io/formats/contract.js";
import { CsvRanges } from "../../io/formats/csv/ranges.js";
import { PendingRows } from "../../io/formats/records/pending-rows.js";
import type { Host } from "../../io/host.js";
import { withBatches } from "../../io/input/with-batches.js";
import type { ReadOptions } from "../../io/options.js";
import { Inputs } from "../inputs.js";
import type { Follower } from "./follower.js";
import { WORKER_MEMORY, type RangeJob } from "./job.js";
import { Leader } from "./leader.js";
import { followReading, readingJob, receiving, sending, type Sharing } from "./packed-ranges.js";
import { WorkerPool } from "./worker-pool.js";

export interface ColumnsJob extends RangeJob {
  readonly columns: {
    readonly path: string;
    readonly options: ReadOptions;
    readonly requests: ReadRequests;
    /** As for a `Projection`. */
    readonly used: readonly number[];
  };
}

/** The main thread looks at every row, so it could not keep up with more. */
const MAX_THREADS = 3;

type Setup = Omit<ReadSetup, "source">;

async function* sharedBatches(
  reader: CsvRanges,
  setup: Setup,
  used: readonly number[],
  sharing: Sharing,
): AsyncGenerator<Batch, undefined> {
  const { name: path, format, options, requests, notes, workspace } = setup;
  const job: ColumnsJob = {
    ...(await readingJob(path, sharing, MAX_THREADS)),
    columns: { path, options: { ...options, from: format }, requests, used },
  };
  const pool = workspace.own(new WorkerPool(job, sharing.threads));
  const rows = new PendingRows(setup);
  const leader = new Leader(reader, receiving(rows, reader, notes), pool, job.spans[0]!);
  for (;;) {
    const batch = await leader.next();
    // The workers' rows lie before this batch in the file.
    yield* rows.drain(used.length);
    if (!batch) return void pool.stop();
    yield batch;
  }
}

/** The main thread's side. */
export function leadColumns(source: RowSource, setup: Setup, used: readonly number[], sharing: Sharing): RowSource {
  const reader = CsvRanges.of(source);
  if (!reader) return source;
  const batches = sharedBatches(reader, setup, used, sharing);
  return withBatches(source, async () => (await batches.next()).value);
}

async function scanRanges({ columns }: ColumnsJob, follower: Follower, host: Host): Promise<void> {
  const { path: name, options, requests, used } = columns;
  const [workspace, notes] = [new Workspace(WORKER_MEMORY), new Notes()];
  const inputs = new Inputs(options, host, workspace, notes);
  try {
    const rows = new PendingRows({ name, workspace });
    const projection = new Projection(workspace, used);
    inputs.selectRanges = (source) => follower.join(source, 0, sending(rows, follower, notes));
    for await (const batch of await inputs.open(name, true, { ...requests, skipSample: true }, options, 0))
      rows.addAll(batch, projection);
  } finally {
    workspace.dispose();
    await inputs.close();
  }
}

export function followColumns(job: ColumnsJob, port: MessagePort): Promise<void> {
  return followReading(job, port, (follower, host) => scanRanges(job, follower, host));
}

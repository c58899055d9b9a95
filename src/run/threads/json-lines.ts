// Shares the parsing of JSON Lines. No step gets a row before the last key is known, so workers run no steps here: a
// range's output is its packed rows, which join those that wait on the main thread. A very large file is read twice
// instead: first for its keys, and then for its rows.
import type { MessagePort } from "node:worker_threads";
import { CsvuError, Notes } from "../../core/diagnostics/index.js";
import { Workspace, type Batch, type Header, type RowSource } from "../../core/table/index.js";
import type { ReadSetup } from "../../io/formats/contract.js";
import { JsonRanges } from "../../io/formats/json/ranges.js";
import { WIDE } from "../../io/formats/records/pending-rows.js";
import type { Host } from "../../io/host.js";
import { openFile } from "../../io/input/open-source.js";
import { TextSource } from "../../io/input/text-source.js";
import { withBatches } from "../../io/input/with-batches.js";
import type { ReadOptions } from "../../io/options.js";
import type { Follower } from "./follower.js";
import { WORKER_MEMORY, type RangeJob } from "./job.js";
import { Leader } from "./leader.js";
import { followReading, readingJob, receiving, sending, type Sharing } from "./packed-ranges.js";
import { WorkerPool } from "./worker-pool.js";

export interface JsonLinesJob extends RangeJob {
  readonly jsonLines: {
    readonly path: string;
    readonly options: ReadOptions;
    /** The fields that the main thread has found so far. */
    readonly names: readonly string[];
    /** Without this, only the fields and their types are wanted. */
    readonly keepsRows: boolean;
  };
}

/** The main thread stores every row, so it could not keep up with more. */
const MAX_THREADS = 8;
/** In a second reading it also runs the steps, and those need the memory. */
const MAX_THREADS_WITH_STEPS = 3;
/** From this size on, to write all rows to the temporary folder takes longer than to parse them again. */
const RANGES_TO_READ_TWICE = 128;

/** Parses the file, and pauses whenever some more rows are in the reader's records. */
async function* parse(
  { name: path, options, notes, workspace }: ReadSetup,
  reader: JsonRanges,
  sharing: Sharing,
  mostThreads: number,
  keepsRows: boolean,
): AsyncGenerator<void> {
  // Workers start with the fields of the first range, since they may find rare keys in another order.
  for (const end = reader.guessBorder(sharing.threads.rangeSize); await reader.next(end);) yield;
  const { rows, fieldNames: names } = reader.records;
  const job: JsonLinesJob = {
    ...(await readingJob(path, sharing, reader.canJump && reader.readTo < sharing.size / 2 ? mostThreads : 1)),
    jsonLines: { path, options, names, keepsRows },
  };
  const pool = workspace.own(new WorkerPool(job, sharing.threads));
  for (const leader = new Leader(reader, receiving(rows, reader, notes), pool, job.spans[0]!); await leader.next();)
    yield;
  pool.stop();
  yield;
}

/** Reads the first `length` bytes of text again, whose fields and notes are known. Lines added since are left out. */
async function* readAgain(first: ReadSetup, header: Header, length: number, sharing: Sharing): AsyncGenerator<Batch> {
  const setup = { ...first, notes: new Notes() };
  const { source, name, options, notes } = setup;
  source.seek(0);
  const reader = new JsonRanges(setup, await TextSource.open(source, name, options, notes), length);
  const { rows, fieldNames } = reader.records;
  for (const parsing = parse(setup, reader, sharing, MAX_THREADS_WITH_STEPS, true); !(await parsing.next()).done;) {
    if (fieldNames.some((field, index) => field !== header.names[index])) throw changedError(name);
    if (header.width <= WIDE) yield* rows.drain(header.width);
  }
  if (reader.readTo < length || fieldNames.length < header.width) throw changedError(name);
  if (header.width > WIDE) for (let table = rows.table(header, true), batch; (batch = await table.next());) yield batch;
}

function changedError(file: string): CsvuError {
  const hint = "run the command again when no other program is writing it";
  return new CsvuError("the file changed while it was read", { code: "io", file, hint });
}

/** The main thread's side. */
export async function leadJsonLines(setup: ReadSetup, text: TextSource, sharing: Sharing): Promise<RowSource> {
  const reader = new JsonRanges(setup, text);
  const keepsRows = sharing.size < RANGES_TO_READ_TWICE * sharing.threads.rangeSize;
  for (const parsing = parse(setup, reader, sharing, MAX_THREADS, keepsRows); !(await parsing.next()).done;)
    if (!keepsRows) reader.records.rows.forget();
  const table = reader.records.table();
  if (keepsRows || table.header.width === 0) return table;
  const batches = readAgain(setup, table.header, reader.readTo, sharing);
  return withBatches(table, async () => (await batches.next()).value as Batch | undefined);
}

async function parseRanges({ jsonLines, spans }: JsonLinesJob, follower: Follower, host: Host): Promise<void> {
  const { path: name, options, names, keepsRows } = jsonLines;
  const source = await openFile(name, true);
  const workspace = new Workspace(WORKER_MEMORY);
  const notes = new Notes();
  try {
    const setup = { name, source, format: "jsonl", options, requests: {}, notes, workspace, host };
    const reader = new JsonRanges(setup, await TextSource.open(source, name, options, notes));
    reader.records.startWith(names);
    const { rows } = reader.records;
    const pipeline = sending(rows, follower, notes);
    while (await follower.next(reader, spans[0]!, pipeline)) if (!keepsRows) rows.forget();
  } finally {
    workspace.dispose();
    await source.close();
  }
}

export function followJsonLines(job: JsonLinesJob, port: MessagePort): Promise<void> {
  return followReading(job, port, (follower, host) => parseRanges(job, follower, host));
}

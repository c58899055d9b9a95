// Passes a program's rows to the runner's output.
import { ReaderGone } from "../../io/output/byte-sink.js";
import type { StepOutput } from "../../run/outputs.js";
import { Columns } from "./columns.js";
import type { Rows, WriteOptions } from "./types.js";

/** How long, in milliseconds, written rows may wait for later ones that are slow to come. */
const FLUSH_MS = 50;

async function emitAsTheyCome(
  rows: AsyncIterable<object>,
  emit: (row: object) => void,
  out: StepOutput,
): Promise<void> {
  let draining: Promise<void> | undefined;
  let isWaiting = true;
  let timer: NodeJS.Timeout | undefined;
  const drainFails = new Promise<never>((_, reject) => {
    timer = setInterval(() => {
      if (isWaiting && !draining) (draining = out.drain()).catch(reject);
    }, FLUSH_MS).unref();
  });
  const emitAll = async (): Promise<void> => {
    for await (const row of rows) {
      isWaiting = false;
      if (draining) await draining;
      draining = undefined;
      emit(row);
      if (out.full) await out.drain();
      isWaiting = true;
    }
  };
  try {
    // The next row may never come. If it does, the loop gets the same error, and closes the rows.
    await Promise.race([emitAll(), drainFails]);
  } catch (error) {
    // The output must not be closed under a write.
    await draining?.catch(() => undefined);
    throw error;
  } finally {
    clearInterval(timer);
  }
  await draining;
}

interface EmitSettings {
  /** Set for a format in which an empty file is not valid. */
  readonly needsTable: boolean;
  /** Aborted when the reader has gone. A format that writes nothing before the last row would not notice otherwise. */
  readonly signal: AbortSignal | undefined;
}

export async function emitRows(
  rows: Rows,
  options: WriteOptions,
  out: StepOutput,
  { needsTable, signal }: EmitSettings,
): Promise<void> {
  let columns: Columns | undefined;
  const start = (first: unknown): Columns => {
    const { names, fields, hasHeader } = (columns = new Columns(first, options, Array.isArray(rows) ? rows : [first]));
    out.inputHasHeader = hasHeader && names.length > 0;
    out.header(names.length === 0 && needsTable ? ["field1"] : fields);
    return columns;
  };
  const emit = (row: object): void => {
    if (signal?.aborted) throw new ReaderGone();
    const cells = (columns ?? start(row)).cellsOf(row);
    if (cells.length > 0) out.row(cells);
  };
  if (Symbol.asyncIterator in rows) {
    await emitAsTheyCome(rows, emit, out);
  } else {
    for (const row of rows) {
      emit(row);
      if (out.full) await out.drain();
    }
  }
  if (!columns) start(undefined);
}

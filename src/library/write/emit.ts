// Passes a program's rows to the runner's output.
import type { StepOutput } from "../../run/outputs.js";
import { Columns } from "./columns.js";
import type { Rows, WriteOptions } from "./types.js";

/** How long, in milliseconds, written rows may wait for later ones that are slow to come. */
const PATIENCE = 50;

async function emitAsTheyCome(
  rows: AsyncIterable<object>,
  emit: (row: object) => void,
  out: StepOutput,
): Promise<void> {
  let draining: Promise<void> | undefined;
  let isWaiting = true;
  const timer = setInterval(() => {
    if (!isWaiting || draining) return;
    draining = out.drain();
    // A failure is met when the next row comes.
    draining.catch(() => undefined);
  }, PATIENCE).unref();
  try {
    for await (const row of rows) {
      isWaiting = false;
      if (draining) await draining;
      draining = undefined;
      emit(row);
      if (out.full) await out.drain();
      isWaiting = true;
    }
  } catch (error) {
    // The output must not be closed under a write.
    await draining?.catch(() => undefined);
    throw error;
  } finally {
    clearInterval(timer);
  }
  await draining;
}

/** `needsTable` is for a format in which no bytes are no valid file. */
export async function emitRows(rows: Rows, options: WriteOptions, out: StepOutput, needsTable: boolean): Promise<void> {
  let columns: Columns | undefined;
  const start = (first: unknown): Columns => {
    const { names, hasHeader } = (columns = new Columns(first, options));
    out.inputHasHeader = hasHeader && names.length > 0;
    out.header(names.length === 0 && needsTable ? ["field1"] : names);
    return columns;
  };
  const emit = (row: object): void => {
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

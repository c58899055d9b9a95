// A `Row` is an address in the heap, and trusts its caller. A user's command gets it behind checks.
import { CsvuError, usageError } from "../../core/diagnostics/index.js";
import type { Batch, Row } from "../../core/table/index.js";

export function checkedText(text: unknown): string {
  if (typeof text === "string") return text;
  throw new CsvuError(`a cell or name must be a string, not ${text === null ? "null" : typeof text}`, {
    hint: "convert it with String()",
  });
}

function checkedIndex(index: number): number {
  if (Number.isInteger(index)) return index;
  throw new CsvuError(`${String(index)} is not an index of a cell`, {
    code: "field",
    hint: "get one from header.indexOf",
  });
}

export class GuardedBatch {
  isExpired = false;
  readonly #batch: Batch;

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  [Symbol.iterator](): Iterator<GuardedRow> {
    const rows = this.#batch[Symbol.iterator]();
    return {
      next: () => {
        const { done, value } = rows.next();
        return { done, value: done ? undefined : new GuardedRow(value, this) } as IteratorResult<GuardedRow>;
      },
    };
  }
}

export class GuardedRow {
  readonly #row: Row;
  readonly #batch: GuardedBatch;

  constructor(row: Row, batch: GuardedBatch) {
    this.#row = row;
    this.#batch = batch;
  }

  static unwrap(guarded: GuardedRow): Row {
    if (guarded.#batch.isExpired)
      throw usageError("a row was used after its batch", "keep the text of its cells instead");
    return guarded.#row;
  }

  text(index: number): string {
    return GuardedRow.unwrap(this).text(checkedIndex(index));
  }

  set(index: number, text: string): void {
    GuardedRow.unwrap(this).set(checkedIndex(index), checkedText(text));
  }
}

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
  throw new CsvuError(`${String(index)} is no index of a cell`, { code: "field", hint: "get one from header.indexOf" });
}

export class LentBatch {
  isOver = false;
  readonly #batch: Batch;

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  [Symbol.iterator](): Iterator<LentRow> {
    const rows = this.#batch[Symbol.iterator]();
    return {
      next: () => {
        const { done, value } = rows.next();
        return { done, value: done ? undefined : new LentRow(value, this) } as IteratorResult<LentRow>;
      },
    };
  }
}

export class LentRow {
  readonly #row: Row;
  readonly #batch: LentBatch;

  constructor(row: Row, batch: LentBatch) {
    this.#row = row;
    this.#batch = batch;
  }

  static unwrap(lent: LentRow): Row {
    if (lent.#batch.isOver) throw usageError("a row was used after its batch", "keep the text of its cells instead");
    return lent.#row;
  }

  text(index: number): string {
    return LentRow.unwrap(this).text(checkedIndex(index));
  }

  set(index: number, text: string): void {
    LentRow.unwrap(this).set(checkedIndex(index), checkedText(text));
  }
}

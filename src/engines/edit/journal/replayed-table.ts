// Replays the entries of a journal on a table.
import { counted, errorAt, quoted, type CsvuError } from "../../../core/diagnostics/index.js";
import { NumberList, RowStore } from "../../../core/spill/index.js";
import { RowMaker, uniqueNames } from "../../../core/table/index.js";
import type { Header, Row, Workspace } from "../../../core/table/index.js";
import { textOrMarker, unknownCellError } from "../../../core/table/unknown-cells.js";
import type { EntryWriter } from "./entry-writer.js";
import type { Cells, Entry } from "./read-entries.js";
import { UNCALCULATED, isSameValue } from "./same-cell.js";

/** Numbers in any order, kept as runs of consecutive ones. */
class Runs {
  length = 0;
  count = 0;
  readonly starts: NumberList;
  readonly ends: NumberList;

  constructor(workspace: Workspace) {
    this.starts = new NumberList(workspace);
    this.ends = new NumberList(workspace);
  }

  add(start: number, count: number): void {
    if (this.count === 0 || this.ends.get(this.count - 1) !== start) this.starts.set(this.count++, start);
    this.ends.set(this.count - 1, start + count);
    this.length += count;
  }

  clear(): this {
    this.length = this.count = 0;
    return this;
  }
}

/** Goes through runs once, from the start. */
class RunCursor {
  passed = 0;
  private run = 0;
  private offset = 0;

  constructor(private readonly runs: Runs) {}

  get current(): number {
    return this.runs.starts.get(this.run) + this.offset;
  }

  /** Moves on until `count` numbers are passed in all, and adds them to `kept`, if given. */
  passUpTo(count: number, kept?: Runs): void {
    while (this.passed < count) {
      const left = this.runs.ends.get(this.run) - this.current;
      const step = Math.min(left, count - this.passed);
      kept?.add(this.current, step);
      this.passed += step;
      this.offset = step < left ? this.offset + step : 0;
      if (step === left) this.run++;
    }
  }
}

/** How an entry that does not fit is reported. `rows` leads up to the entry's row count. */
export interface Wording {
  readonly rows: string;
  readonly hint: string;
}

const REPLAYING: Wording = {
  rows: "the edit was made on",
  hint: "start from the table as it was before the journal's first line, and read it with the same options",
};

/** A table that takes the entries of a journal. An entry touches only its own rows, however many the table has. */
export class ReplayedTable implements Iterable<Row> {
  private readonly names: readonly string[];
  private readonly store: RowStore;
  private readonly maker: RowMaker;
  /** By slot: where a row's latest state is in the store. */
  private readonly references: NumberList;
  private slotCount = 0;
  /** `references` as they were at `mark`. */
  private readonly marked: NumberList;
  private markedCount = 0;
  /** By slot: 1 + where the store has the record that the row is to be written like, or 0. */
  private readonly texts: NumberList;
  private readonly textMaker: RowMaker;
  private order: Runs;
  private spare: Runs;

  constructor(
    private readonly header: Header,
    workspace: Workspace,
    private readonly wording: Wording = REPLAYING,
  ) {
    this.texts = new NumberList(workspace);
    this.textMaker = new RowMaker(workspace, 1);
    this.marked = new NumberList(workspace);
    this.names = uniqueNames(header.names);
    this.store = new RowStore(workspace);
    this.maker = new RowMaker(workspace, header.width);
    this.references = new NumberList(workspace);
    this.order = new Runs(workspace);
    this.spare = new Runs(workspace);
  }

  add(row: Row): void {
    this.order.add(this.newSlot(row), 1);
  }

  apply(entry: Entry): void {
    const { length } = this.order;
    if (entry.rows !== length)
      throw this.mismatch(entry, `${this.wording.rows} ${counted(entry.rows, "row")}, not ${length}`);
    const [cursor, order] = [new RunCursor(this.order), this.spare.clear()];
    for (const { at, old, new: next, newText } of entry.changes) {
      if (at > length + (old ? 0 : 1)) throw this.mismatch(entry, `data row ${at} is past the end`);
      if (at <= cursor.passed) throw this.mismatch(entry, `data row ${at} is changed twice`);
      cursor.passUpTo(at - 1, order);
      if (!old) {
        this.setText(this.slotCount, newText);
        order.add(this.newSlot(this.maker.make(this.inOrder(next!, entry))), 1);
        continue;
      }
      const row = this.rowIn(cursor.current);
      const [before, after] = [this.inOrder(old, entry), next && this.inOrder(next, entry)];
      before.forEach((cell, index) => {
        const { isRespelled } = this.header.fields[index]!;
        const isFormula = isRespelled && (cell === UNCALCULATED || unknownCellError(row, index));
        if (isFormula && (!after || after[index] === cell)) return;
        if (cell === row.text(index) || (isRespelled && isSameValue(cell, row.text(index)))) return;
        const found = `${quoted(row.text(index))} in ${quoted(this.names[index]!)}`;
        throw this.mismatch(entry, `data row ${at} has ${found}, not ${quoted(cell)}`);
      });
      if (after) {
        const cells = after.map((cell, index) => (cell === before[index] ? textOrMarker(row, index) : cell));
        const changed = this.maker.make(cells, row.line, row.origin);
        this.references.set(cursor.current, this.store.add(changed));
        this.setText(cursor.current, newText);
      }
      cursor.passUpTo(at, next ? order : undefined);
    }
    cursor.passUpTo(length, order);
    [this.order, this.spare] = [order, this.order];
  }

  [Symbol.iterator](): Iterator<Row> {
    return this.rows();
  }

  /** `onText` is called before each row whose record is known. */
  *rows(onText?: (record: string) => void): Generator<Row> {
    const { starts, ends, count } = this.order;
    for (let run = 0; run < count; run++)
      for (let slot = starts.get(run), end = ends.get(run); slot < end; slot++) {
        const text = onText ? this.texts.get(slot) : 0;
        if (text > 0) onText!(this.store.get(text - 1).ownText(0));
        yield this.rowIn(slot);
      }
  }

  /** Remembers the rows for `writeChanges`, before any entry is applied. Returns their number. */
  mark(): number {
    for (let slot = 0; slot < this.slotCount; slot++) this.marked.set(slot, this.references.get(slot));
    return (this.markedCount = this.slotCount);
  }

  /** Writes all that the entries did as one edit. */
  writeChanges(entry: EntryWriter): void {
    const { marked, markedCount, order } = this;
    const oldRow = (slot: number): string => entry.spell(this.store.get(marked.get(slot)), true);
    let passed = 0;
    const removeUpTo = (slot: number): void => {
      for (; passed < slot; passed++) entry.add(passed + 1, oldRow(passed), null);
    };
    for (let run = 0; run < order.count; run++) {
      for (let slot = order.starts.get(run), end = order.ends.get(run); slot < end; slot++) {
        if (slot >= markedCount) {
          entry.add(passed + 1, null, entry.spell(this.rowIn(slot)));
          continue;
        }
        removeUpTo(slot);
        passed++;
        if (marked.get(slot) === this.references.get(slot)) continue;
        const [before, after] = [oldRow(slot), entry.spell(this.rowIn(slot), true)];
        if (before !== after) entry.add(passed, before, after);
      }
    }
    removeUpTo(markedCount);
  }

  private mismatch(entry: Entry, cause: string): CsvuError {
    return errorAt(entry, cause, { code: "conflict", hint: this.wording.hint });
  }

  private setText(slot: number, text: string | undefined): void {
    if (typeof text === "string") this.texts.set(slot, 1 + this.store.add(this.textMaker.make([text])));
  }

  private newSlot(row: Row): number {
    this.references.set(this.slotCount, this.store.add(row));
    return this.slotCount++;
  }

  private rowIn(slot: number): Row {
    return this.store.get(this.references.get(slot));
  }

  private inOrder(cells: Cells, entry: Entry): string[] {
    const { names } = this;
    const given = Object.keys(cells);
    const lacking = names.find((name) => !Object.hasOwn(cells, name));
    if (lacking !== undefined)
      throw this.mismatch(entry, `the edit was made on a table with no field ${quoted(lacking)}`);
    if (given.length > names.length)
      throw this.mismatch(entry, `the table has no field ${quoted(given.find((name) => !names.includes(name))!)}`);
    return names.map((name) => cells[name]!);
  }
}

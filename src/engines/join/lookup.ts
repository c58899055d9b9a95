import { NearMisses, RowsByKey, hasEmptyCell } from "../../core/spill/index.js";
import { KeyList } from "../../core/spill/key-list.js";
import {
  Projection,
  type Batch,
  type Context,
  type Output,
  type Row,
  type Table,
  type Workspace,
} from "../../core/table/index.js";
import { isExact, keyFields, type KeyRules } from "../../core/values/index.js";

export interface LookupFields {
  /** The key's fields in the rows that are looked up. */
  readonly lookupKey: readonly number[];
  /** The key's fields in the table that is held. */
  readonly key: readonly number[];
  /** The other fields to hold. */
  readonly cells: readonly number[];
  /** Changes those cells before they are held. */
  readonly edit?: ((row: Row) => void) | undefined;
}

/** A whole batch is filled before any of it is flushed, so larger rows would take too much memory. */
const MAX_FILLED = 2048;

/** Gets each row as it was given, and the number of its key or -1. */
type OnRow = (row: Row, key: number) => void;

/** `rows` stand for those of `given` from `first` on, which tells an error its line. */
function writeAll(out: Output, rows: Batch, given: Batch, first: number): void {
  try {
    out.rows(rows);
  } catch (error) {
    given.visit(first + Math.max(0, rows.currentIndex));
    throw error;
  }
}

/** The table in which a join or a lookup finds rows. A key with an empty cell matches nothing. */
export class Lookup {
  /** Each has the wanted cells, and then its key. */
  readonly rows: RowsByKey;
  /** Where the key stands in those rows. */
  heldKey: readonly number[];
  private readonly lookupKey: readonly number[];
  private readonly rules: KeyRules;
  private readonly workspace: Workspace;
  private readonly kept: Projection;
  readonly nearMisses: NearMisses;

  constructor(
    { input, workspace, notes, options }: Context<KeyRules>,
    private readonly fields: LookupFields,
  ) {
    this.rows = new RowsByKey(workspace, options);
    this.heldKey = fields.key.map((_, position) => fields.cells.length + position);
    this.lookupKey = keyFields(input, fields.lookupKey, options);
    this.rules = options;
    this.workspace = workspace;
    this.kept = new Projection(workspace, [...fields.cells, ...fields.key]);
    this.nearMisses = new NearMisses(notes, options);
  }

  async load(table: Table, onRow?: OnRow, onBatch?: (batch: Batch) => void): Promise<void> {
    this.heldKey = keyFields(table, this.fields.key, this.rules, this.heldKey);
    const { key, edit } = this.fields;
    const isPlain = isExact(this.rules) && key.length > 0 && !edit && !onRow;
    const list = isPlain ? new KeyList(this.workspace, key) : undefined;
    for await (const batch of table) {
      onBatch?.(batch);
      if (list) this.addListed(batch, list);
      else for (const row of this.rows.ahead(batch, key)) this.add(row, onRow);
    }
  }

  /** The rows of a batch, for a loop that will `find` them. */
  ahead(batch: Batch): Iterable<Row> {
    return this.rows.ahead(batch, this.lookupKey);
  }

  /** The number of the row's key in `rows`, or -1. */
  find(row: Row): number {
    const { lookupKey } = this;
    if (hasEmptyCell(row, lookupKey)) return -1;
    const key = this.rows.find(row, lookupKey);
    if (key < 0) this.nearMisses.remember(row, lookupKey);
    return key;
  }

  /**
   * A quicker loop for when each key has one row. It writes the `widened` rows whose keys the kernel finds, with the
   * held cells at `targets`, and leaves the others to `write`.
   */
  filler(
    out: Output,
    widened: Projection,
    targets: readonly number[],
    write: (row: Row) => void,
  ): ((batch: Batch) => void) | undefined {
    const { rows: held, lookupKey, workspace } = this;
    if (!isExact(this.rules) || lookupKey.length === 0 || held.hasRepeatedKeys || held.largestRow > MAX_FILLED)
      return undefined;
    const list = new KeyList(workspace, lookupKey);
    const places = new Projection(workspace, [...targets, ...lookupKey.map(() => -1)]);
    return (batch) => {
      const all = widened.ofAll(batch);
      for (let first = 0; first < batch.length; first += list.length) {
        const rows = all.slice(first);
        list.ofRows(batch, first);
        for (let from = 0, to; from < list.length; from = to + 1) {
          to = held.keys.fillRows(list, from, rows, places, targets.length);
          if (to > from) writeAll(out, rows.slice(from, to), batch, first + from);
          if (to < list.length) write(batch.visit(first + to));
        }
      }
      batch.leave();
    };
  }

  /** After the last `find`. */
  noteNearMisses(): void {
    this.nearMisses.compareAll(this.keyedRows(), this.heldKey);
  }

  /** The kernel takes the rows whose keys are new. */
  private addListed(batch: Batch, list: KeyList): void {
    for (let first = 0; first < batch.length; first += list.length) {
      list.ofRows(batch, first);
      for (let at = 0; (at = this.rows.addList(list, at, this.kept)) < list.length; at++)
        this.add(batch.visit(first + at));
    }
    batch.leave();
  }

  private add(given: Row, onRow?: OnRow): void {
    const { rows, heldKey } = this;
    const row = this.kept.of(given);
    this.fields.edit?.(row);
    let key = -1;
    if (hasEmptyCell(row, heldKey)) rows.addKeyless(row);
    else key = rows.add(row, heldKey);
    onRow?.(given, key);
  }

  private *keyedRows(): Generator<Row> {
    for (let key = 0; key < this.rows.keyCount; key++) yield this.rows.row(this.rows.first(key));
  }
}

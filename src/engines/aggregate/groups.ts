// Assigns rows to groups by the fields of `-g`.
import { Region, bytes, intAt, ints, kernel } from "../../core/kernel/index.js";
import { KeyIndex, NumberList, RowStore } from "../../core/spill/index.js";
import { ON_DISK } from "../../core/spill/byte-log.js";
import { ENTRY_HEAD } from "../../core/spill/key-index.js";
import { KeyList } from "../../core/spill/key-list.js";
import { FIRST_HASH, nearKey } from "../../core/spill/near-key.js";
import { Projection, RowMaker, option } from "../../core/table/index.js";
import type { Batch, Header, Row, Workspace } from "../../core/table/index.js";
import { isExact, keyFields, keyOptions, keyOrigins, respelledKey } from "../../core/values/index.js";
import type { ColumnOwner, KeyRules } from "../../core/values/index.js";
import { sparseValues, type GroupSpan } from "./group-arrays.js";
import { NearGroups, type NearGroup } from "./near-groups.js";

export const groupOptions = {
  group: option.fields({ short: "g", help: "Group the rows by this field" }),
  ...keyOptions,
};

/** The indexes of the fields that `-g` names, each once. */
export function groupFields(header: Header, names: readonly string[]): number[] {
  return [...new Set(names.map((name) => header.indexOf(name)))];
}

/** The keys of some groups, as plain data. */
export interface GroupKeys {
  readonly size: number;
  /** Their entries in a `KeyIndex`. */
  readonly entries: Uint8Array;
  /** The first spelling of each group whose entry does not show it. */
  readonly spellings: ReadonlyMap<number, readonly string[]>;
}

/** The groups of one range of a file. */
export interface GroupsPart extends GroupKeys {
  /** Where each group first appears. */
  readonly lines: Int32Array;
  readonly file: string | undefined;
}

type MergedKeys = GroupKeys & Partial<GroupsPart>;

/** The bytes that a key of several cells escapes are those below this. */
const FIRST_UNESCAPED = 2;

/** Fewer groups merge in a small share of the time that their rows take. */
const MANY_GROUPS = 4096;
/** So do groups that have this many rows each. */
const ENOUGH_ROWS_PER_GROUP = 100;

function copyLines(batch: Batch, first: number, positions: Int32Array, lines: Int32Array, from: number): void {
  for (let at = 0; at < positions.length; at++) lines[from + at] = batch.at(first + positions[at]!).line;
}

/** Numbers the groups of a table 0, 1, 2, … in order of first appearance. With no fields there is always one group. */
export class Groups {
  size: number;
  readonly fields: readonly number[];
  private readonly keys: KeyIndex;
  private readonly list: KeyList;
  private readonly isExact: boolean;
  private readonly near: NearGroups;
  private readonly keyCells: Projection;
  private readonly maker: RowMaker;
  /** By group, the reference of its entry in `keys`, or minus that of its row in `spellings`. */
  private readonly references: NumberList;
  private readonly spellings: RowStore;
  private readonly received = new Region();
  /** How many rows `addAll` has had since the last `take`. */
  private rows = 0;
  private numbers = new Int32Array(0);
  /** On a worker thread, the line of each group. */
  private lines: Int32Array | undefined;
  private file: string | undefined;
  /** A near miss that is not yet noted, and the position of its row. */
  private found: (NearGroup & { readonly at: number }) | undefined;

  constructor(
    private readonly table: ColumnOwner,
    private readonly workspace: Workspace,
    fields: readonly number[],
    rules: KeyRules,
    { notesNearMisses = true } = {},
  ) {
    this.size = fields.length === 0 ? 1 : 0;
    this.fields = keyFields(table, fields, rules);
    this.keys = new KeyIndex(workspace, rules);
    this.list = new KeyList(workspace, fields);
    this.isExact = isExact(rules);
    this.near = new NearGroups(rules, (group) => nearKey(this.key(group), keyOrigins(this.fields)));
    this.near.isWatching = notesNearMisses;
    this.keyCells = new Projection(workspace, fields);
    this.maker = new RowMaker(workspace, fields.length);
    this.spellings = new RowStore(workspace);
    this.references = new NumberList(workspace);
    workspace.own(this.received);
  }

  /**
   * Gives `use` the number of each row's group, which lasts for that call. It gets the batch in two pieces if a note on
   * the keys is due in between, so that messages come in the order of their rows.
   */
  addAll(batch: Batch, use: (numbers: Int32Array, rows: Batch) => void): void {
    const { length } = batch;
    this.rows += length;
    if (this.numbers.length < length) this.numbers = new Int32Array(2 * length);
    const numbers = this.numbers.subarray(0, length);
    if (this.fields.length === 0) return use(numbers, batch);
    if (this.isExact) for (let from = 0; from < length; from += this.list.length) this.addListed(batch, from);
    else for (let at = 0; at < length; at++) numbers[at] = this.addRow(batch.at(at), at);
    const at = this.found?.at ?? 0;
    if (at > 0) use(numbers.subarray(0, at), batch.slice(0, at));
    this.noteNearMiss();
    use(numbers.subarray(at), at > 0 ? batch.slice(at) : batch);
  }

  /** The number of the row's group. It is the old `size` if the group is new. */
  add(row: Row): number {
    const group = this.addQuietly(row);
    if (this.found) this.noteNearMiss();
    return group;
  }

  /** Like `add`, for a caller that has earlier rows to finish before it calls `noteNearMiss`. */
  addQuietly(row: Row): number {
    return this.fields.length === 0 ? 0 : this.addRow(row, 0);
  }

  get isNoteDue(): boolean {
    return this.found !== undefined;
  }

  noteNearMiss(): void {
    const { found } = this;
    this.found = undefined;
    if (found) this.table.notes.note(found.message, found.place);
  }

  /** The group's cells in their first spelling. */
  key(group: number): string[] {
    return this.fields.length === 0 ? [] : this.keyRow(this.references.get(group)).texts();
  }

  /** Sets the first cells of a row to the group's key. They last until the next `take`. */
  show(group: number, row: Row): void {
    const { length } = this.fields;
    if (length === 0) return;
    const reference = this.references.get(group);
    if (reference > 0 && reference < ON_DISK) return kernel.showKey(reference, row.at, length);
    if (reference > 0) return kernel.showKey(this.copyEntry(reference, row), row.at, length);
    const key = this.keyRow(reference);
    for (let index = 0; index < length; index++) row.copy(index, key, index);
  }

  /** For `Parts.wantsMoreRows`. Where keys hardly repeat, more rows would only bring more groups. */
  get wantsMoreRows(): boolean {
    const { size, rows } = this;
    return (
      size >= MANY_GROUPS && rows > 1.02 * size && rows < ENOUGH_ROWS_PER_GROUP * size && !this.workspace.isHalfUsed
    );
  }

  /** Whether further groups go to the disk. */
  get isFull(): boolean {
    return this.keys.full;
  }

  /** Gives the groups as plain data, and starts again with none. Near misses are left to the thread that merges. */
  take(): GroupsPart {
    const lines = (this.lines ??= new Int32Array(1024)).slice(0, this.size);
    const [keys] = [...this.takeKeys(Infinity)][0]!;
    return { ...keys, lines, file: this.file };
  }

  /** Gives the keys in blocks of about that many bytes, and then starts again with none. */
  *takeKeys(blockSize: number): Generator<[GroupKeys, GroupSpan]> {
    const { references } = this;
    let from = 0;
    for (const [entries, nextId] of this.keys.blocks(blockSize)) {
      const to = this.fields.length === 0 ? this.size : nextId;
      const span = { from, size: to - from, isLast: to === this.size };
      const spellingOf = (group: number): string[] | undefined =>
        references.get(group) < 0 ? this.key(group) : undefined;
      yield [
        { size: span.size, entries, spellings: sparseValues(span, this.spellings.length > 0 && spellingOf) },
        span,
      ];
      from = to;
    }
    this.clear();
  }

  clear(): void {
    this.keys.clear();
    this.spellings.dispose();
    this.references.dispose();
    this.rows = 0;
    this.near.isWatching = false;
    if (this.fields.length > 0) this.size = 0;
  }

  /** Returns the numbers that those groups have here. Their places are needed only until the groups are first taken. */
  merge(part: MergedKeys, linesBefore = 0): Int32Array {
    const { list, keys, received } = this;
    const numbers = new Int32Array(part.size);
    if (this.fields.length === 0) return numbers;
    received.reserve(part.entries.length);
    bytes.set(part.entries, received.at);
    for (let first = 0, entry = received.at; first < part.size; first += list.length) {
      entry = list.ofEntries(entry, part.size - first);
      for (let from = 0; from < list.length; from++) {
        const to = keys.addList(list, from, true);
        list.copyIds(from, to, numbers, first);
        if (this.size < keys.size) this.openAllMerged(part, first, linesBefore);
        if ((from = to) === list.length) break;
        numbers[first + to] = keys.addBytes(list.keyStart(to), list.keyLength(to));
        if (this.size < keys.size) this.openMerged(keys.lastEntry, part, first + to, linesBefore);
      }
    }
    this.noteNearMiss();
    return numbers;
  }

  private addListed(batch: Batch, first: number): void {
    const { list, keys, numbers } = this;
    list.ofRows(batch, first);
    for (let from = 0; from < list.length; from++) {
      const to = keys.addList(list, from, false);
      list.copyIds(from, to, numbers, first);
      if (this.size < keys.size) this.openAll(batch, first);
      if ((from = to) < list.length) numbers[first + to] = this.addRow(batch.at(first + to), first + to);
    }
  }

  private addRow(row: Row, at: number): number {
    const group = this.keys.add(row, this.fields);
    if (group < this.size) return group;
    this.open(this.isOwnKey(row) ? this.keys.lastEntry : -this.spellings.add(this.keyCells.of(row)), row, at);
    return group;
  }

  /** Whether the row's entry holds its cells as they are written. */
  private isOwnKey(row: Row): boolean {
    if (!this.isExact) return false;
    for (const field of this.fields) {
      if (respelledKey(row, field) !== undefined) return false;
      for (let at = row.start(field), end = row.end(field); at < end; at++)
        if (bytes[at]! < FIRST_UNESCAPED) return false;
    }
    return true;
  }

  private open(reference: number, row: Row, at: number): void {
    const group = this.size++;
    this.references.set(group, reference);
    if (this.near.isWatching) this.watch(reference, row.line, row.file, at);
    if (this.lines) this.roomForLines(group, row)[group] = row.line;
  }

  /** Opens the groups that `addList` has added. */
  private openAll(batch: Batch, first: number): void {
    const { list } = this;
    const count = this.keys.size - this.size;
    const positions = ints.slice(list.added >> 2, (list.added >> 2) + count);
    const from = this.takeEntries(count);
    if (this.lines) copyLines(batch, first, positions, this.roomForLines(from, batch.at(first + positions[0]!)), from);
    for (let at = 0; at < count && this.near.isWatching; at++) {
      const row = batch.at(first + positions[at]!);
      this.watch(this.references.get(from + at), row.line, row.file, first + positions[at]!);
    }
  }

  private openAllMerged(part: MergedKeys, first: number, linesBefore: number): void {
    const { list } = this;
    const count = this.keys.size - this.size;
    if (part.spellings.size === 0 && !this.near.isWatching) return void this.takeEntries(count);
    for (let at = 0; at < count; at++)
      this.openMerged(ints[(list.entries >> 2) + at]!, part, first + ints[(list.added >> 2) + at]!, linesBefore);
  }

  /** Makes groups of the entries that `addList` has added, and returns the number of the first. */
  private takeEntries(count: number): number {
    const { size, list } = this;
    this.references.setAll(size, ints.subarray(list.entries >> 2, (list.entries >> 2) + count));
    this.size += count;
    return size;
  }

  /** `group` is the first of the new ones, and that is its row. */
  private roomForLines(group: number, row: Row): Int32Array {
    if (group === 0) this.file = row.file;
    const old = this.lines!;
    if (this.size > old.length) (this.lines = new Int32Array(2 * this.size)).set(old);
    return this.lines!;
  }

  private openMerged(entry: number, part: MergedKeys, index: number, linesBefore: number): void {
    const cells = part.spellings.size > 0 ? part.spellings.get(index) : undefined;
    const reference = cells ? -this.spellings.add(this.maker.make(cells)) : entry;
    this.references.set(this.size++, reference);
    if (!this.near.isWatching) return;
    const line = part.lines![index]!;
    this.watch(reference, line && linesBefore + line, part.file, 0);
  }

  private watch(reference: number, line: number, file: string | undefined, at: number): void {
    const hash = reference < 0 ? -1 : kernel.nearHashOfEntry(FIRST_HASH, this.keys.load(reference), this.fields.length);
    const found = this.near.see(hash, line, file);
    if (found) this.found = { ...found, at };
  }

  /** Copies an entry from the disk to where the row keeps its new cells, and returns its address. */
  private copyEntry(reference: number, { backing: { edits } }: Row): number {
    const entry = this.keys.load(reference);
    const length = intAt(entry + 4);
    edits.reserve(ENTRY_HEAD + length);
    const copy = edits.next;
    kernel.storeEntry(copy, 0, entry + ENTRY_HEAD, length);
    edits.next += ENTRY_HEAD + length;
    return copy;
  }

  private keyRow(reference: number): Row {
    if (reference < 0) return this.spellings.get(-reference);
    const row = this.maker.make([]);
    kernel.showKey(this.keys.load(reference), row.at, row.width);
    return row;
  }
}

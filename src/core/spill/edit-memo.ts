// Spares an edit its work on a value that it has seen before. A column has few distinct dates, codes or cities.
import type { Notes } from "../diagnostics/index.js";
import { Arena, RESULTS, allocate, bytes, free, ints, kernel } from "../kernel/index.js";
import type { Batch, Edit, Row, Table, Workspace } from "../table/index.js";

/** A small table is done before a memo would pay. */
const FIRST_ROWS = 1000;
const FIRST_SLOTS = 1024;
/** A sparse table finds most keys at the first try, which spares a mispredicted branch. */
const SLOTS_PER_ENTRY = 8;
/** The days of 90 years. More would not stay in the processor's cache. */
const MAX_ENTRIES = 32_768;
const MAX_ENTRY_SIZE = 256;
const CHUNK = 65_536;
const HEAD = 8;
/** A full memo is dropped once its misses outnumber its hits by this many. */
const MAX_LOSS = 4096;

class EditMemo {
  private slots = 0;
  private slotCount = 0;
  private size = 0;
  private taken = 0;
  private rowsToWait = FIRST_ROWS;
  private loss = 0;
  private readonly entries = new Arena(CHUNK);

  constructor(
    private readonly edit: Edit,
    private readonly field: number,
    private readonly targets: readonly number[],
    private readonly notes: Notes,
    private readonly workspace: Workspace,
  ) {}

  apply(row: Row): void {
    // An empty cell may be a null, which has the same bytes.
    if (this.slots === 0 || row.isEmpty(this.field)) {
      if (this.slots === 0 && this.rowsToWait-- === 0) this.grow();
      return this.runEdit(row);
    }
    const { edits } = row.backing;
    edits.reserve(MAX_ENTRY_SIZE);
    const end = kernel.repeatEdits(this.slots, this.slotCount - 1, row.at, this.field, edits.next);
    if (end === 0) return this.learn(row);
    edits.next = end;
    if (this.loss > 0) this.loss--;
  }

  /** Edits the rows whose values it knows, from `from` on, and returns where it stopped. */
  applyKnown(rows: Batch, from: number): number {
    const { slots, slotCount, field } = this;
    if (slots === 0 || rows.stride === 0 || from === rows.length) return from;
    const {
      at,
      backing: { edits },
    } = rows.at(from);
    edits.reserve(MAX_ENTRY_SIZE);
    const limit = edits.limit - MAX_ENTRY_SIZE;
    const count = kernel.repeatAllEdits(
      slots,
      slotCount - 1,
      at,
      rows.stride,
      rows.length - from,
      field,
      edits.next,
      limit,
    );
    edits.next = ints[RESULTS]!;
    this.loss = Math.max(0, this.loss - count);
    return from + count;
  }

  dispose(): void {
    free(this.slots);
    this.entries.dispose();
    this.workspace.release(this.taken);
    this.slots = this.slotCount = this.size = this.taken = this.loss = 0;
  }

  /** After a new conclusion, the values that were seen may read in another way. */
  private runEdit(row: Row): void {
    const { conclusionCount } = this.notes;
    this.edit(row);
    if (this.notes.conclusionCount === conclusionCount || this.slots === 0) return;
    this.dispose();
    this.rowsToWait = 0;
  }

  private learn(row: Row): void {
    const [hash, slot] = [ints[RESULTS]!, ints[RESULTS + 1]!];
    const [start, end] = [row.start(this.field), row.end(this.field)];
    const before = this.targets.map((index) => row.start(index));
    const { count } = this.notes;
    this.runEdit(row);
    // A warning counts its rows, so a value that gave one must give it again.
    if (this.slots === 0 || this.notes.count !== count) return;
    const changed = this.targets.filter((index, at) => row.start(index) !== before[at]);
    const entry = this.store(row, start, end - start, changed);
    if (entry === 0) {
      if (++this.loss > MAX_LOSS) this.dispose();
      return;
    }
    ints[slot >> 2] = hash;
    ints[(slot >> 2) + 1] = entry;
    if (SLOTS_PER_ENTRY * ++this.size > this.slotCount) this.grow();
  }

  /** Returns the entry, or 0 if there is no room for it. */
  private store(row: Row, key: number, keyLength: number, changed: readonly number[]): number {
    const { entries } = this;
    const size = changed.reduce((sum, index) => sum + HEAD + row.end(index) - row.start(index), HEAD + keyLength);
    if (size > MAX_ENTRY_SIZE || this.size >= MAX_ENTRIES) return 0;
    if (entries.next + size >= entries.limit && !this.take(CHUNK)) return 0;
    entries.reserve(size);
    const entry = entries.next;
    kernel.storeEntry(entry, changed.length, key, keyLength);
    entries.next += HEAD + keyLength;
    // An edit is laid out as an entry is, with the cell's index for an id.
    for (const index of changed) {
      const length = row.end(index) - row.start(index);
      kernel.storeEntry(entries.next, index, row.start(index), length);
      if (row.isNull(index)) bytes.writeInt32LE(-1, entries.next + 4);
      entries.next += HEAD + length;
    }
    return entry;
  }

  private grow(): void {
    const count = 2 * this.slotCount || FIRST_SLOTS;
    if (!this.take(8 * (count - this.slotCount))) return this.dispose();
    const slots = allocate(8 * count);
    kernel.rehashKeys(this.slots, this.slotCount, slots, count - 1);
    free(this.slots);
    this.slots = slots;
    this.slotCount = count;
  }

  private take(size: number): boolean {
    const isGranted = this.workspace.take(size);
    if (isGranted) this.taken += size;
    return isGranted;
  }
}

/**
 * The same edit, made faster. It must read no cell but that of `field`, set none but `targets`, and tell
 * `notes.decider()` of whatever it learns from earlier rows, as for threads.
 */
export function memoizedEdit(
  { header, notes }: Table,
  workspace: Workspace,
  field: number,
  targets: readonly number[],
  edit: Edit,
): Edit {
  // Where stacked inputs differ, a cell's meaning also depends on its file.
  if (header.reading(field).ofRow) return edit;
  const memo = workspace.own(new EditMemo(edit, field, targets, notes, workspace));
  return Object.assign((row: Row) => memo.apply(row), { ahead: memo.applyKnown.bind(memo) });
}

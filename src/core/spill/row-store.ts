import { RESULTS, Region, allocate, bytes, free, intAt, ints, kernel } from "../kernel/index.js";
import { Batch, type Projection, type Row, type Slots, type Workspace } from "../table/index.js";
import { ByteLog, ON_DISK } from "./byte-log.js";
import { PackedRowView, packedSize } from "./packed-rows.js";

/** Packed rows, one after the other, in pieces that each end with a row. */
export interface RowsPart {
  readonly pieces: readonly ArrayBuffer[];
  readonly file: string | undefined;
}

/**
 * Keeps copies of rows, with their lines, within `--memory`. A row that it gives out lasts until the store is next
 * used, and setting its cells does not change the store.
 */
export class RowStore implements Iterable<Row> {
  length = 0;
  private readonly view = new PackedRowView();

  /** A store whose `log` holds other things too cannot be iterated. */
  constructor(
    workspace: Workspace,
    private readonly log = new ByteLog(workspace),
  ) {
    workspace.own(this);
  }

  /** Returns a reference for `get`: a whole number, never 0. */
  add(row: Row): number {
    const { log } = this;
    let end = kernel.packRow(row.at, row.width, log.next, log.limit);
    if (end === 0) {
      log.reserve(packedSize(row));
      end = kernel.packRow(row.at, row.width, log.next, log.limit);
    }
    if (this.length++ === 0) this.view.file = row.file;
    return log.commit(end);
  }

  /** Adds rows of one width, or the `chosen` cells of each. */
  addAll(batch: Batch, chosen?: Projection): void {
    const { log } = this;
    const { length } = batch;
    const list = allocate(4 * length);
    batch.listAddresses(list, 0, length, 0);
    try {
      for (let done = 0; done < length;) {
        // This makes room for more.
        const row = chosen ? chosen.of(batch.at(done++)) : batch.at(done++);
        this.add(row);
        const count = kernel.packRows(
          list + 4 * done,
          length - done,
          chosen?.indexes ?? 0,
          row.at,
          row.width,
          log.next,
          log.limit,
        );
        log.commit(ints[RESULTS]!);
        this.length += count;
        done += count;
      }
    } finally {
      free(list);
    }
  }

  get(reference: number): Row {
    return this.view.show(reference < ON_DISK ? reference | 0 : this.log.load(reference, this.sizeAt(reference)));
  }

  /** Fetches a row into the processor's cache, if it is in memory. The result only keeps the reads from being dropped. */
  touch(reference: number): number {
    return reference < ON_DISK ? bytes[reference | 0]! + bytes[(reference | 0) + 48]! : 0;
  }

  /** The rows in the order added. */
  *[Symbol.iterator](): Iterator<Row> {
    for (const { start, end } of this.log.allSegments()) {
      for (let reference = start; reference < end; reference += this.sizeAt(reference)) yield this.get(reference);
    }
  }

  /** The rows in the order added, in slots that store `width` cells. No row may have more; fewer are padded. */
  *batches(slots: Slots, width: number): Generator<Batch, undefined> {
    const { log } = this;
    for (const { start, end } of log.allSegments()) {
      for (let reference = start; reference < end;) {
        const length = Math.max(this.sizeAt(reference), log.runLength(reference, end));
        const from = log.load(reference, length);
        let at = from;
        for (let count; (count = kernel.unpackRows(at, from + length, slots.address(0), slots.capacity, width)) > 0;) {
          slots.backing.reset(at, (at = ints[RESULTS]!));
          slots.row(count - 1);
          yield new Batch(slots.rows, count, 0, slots.stride);
        }
        reference += at - from;
      }
    }
  }

  /** Gives the rows as plain data, and leaves the store empty. */
  take(): RowsPart {
    const pieces: ArrayBuffer[] = [];
    for (const { start, end } of this.log.allSegments()) {
      for (let reference = start, size; reference < end; reference += size) {
        size = reference < ON_DISK ? end - reference : this.sizeAt(reference);
        const at = this.log.load(reference, size);
        pieces.push((bytes.buffer as ArrayBuffer).slice(at, at + size));
      }
    }
    this.dispose();
    return { pieces, file: this.view.file };
  }

  /** Gives the memory back early, and leaves the store empty. */
  dispose(): void {
    this.log.dispose();
    this.view.dispose();
    this.length = 0;
  }

  private sizeAt(reference: number): number {
    return intAt(this.log.load(reference, 4));
  }
}

/** Gives `use` each row of a part that is `wanted`, with its position there and its line in the whole file. */
export function forEachOfPart(
  { pieces, file }: RowsPart,
  linesBefore: number,
  use: (row: Row, position: number) => void,
  wanted: (position: number) => boolean = () => true,
): void {
  const [view, region] = [new PackedRowView(), new Region()];
  view.file = file;
  let position = 0;
  try {
    for (const piece of pieces) {
      region.reserve(piece.byteLength);
      bytes.set(new Uint8Array(piece), region.at);
      for (let at = region.at, end = at + piece.byteLength; at < end; at += intAt(at), position++) {
        if (!wanted(position)) continue;
        const row = view.show(at);
        row.setPlace(row.line && linesBefore + row.line, row.origin);
        use(row, position);
      }
    }
  } finally {
    view.dispose();
    region.dispose();
  }
}

// Aggregates more groups than fit in memory, with no scattered reads or writes.
import { deserialize, serialize } from "node:v8";
import { RESULTS, Region, bytes, intAt, ints, kernel } from "../../../core/kernel/index.js";
import { NumberList, TempFile } from "../../../core/spill/index.js";
import { PACKED_LINE, packedSize } from "../../../core/spill/packed-rows.js";
import { Batch, type Output, type Slots, type Workspace } from "../../../core/table/index.js";
import type { ColumnTotal } from "../../../core/values/index.js";
import type { Aggregates, StatesPart } from "../aggregates.js";
import type { GroupKeys, Groups } from "../groups.js";
import { resultBatches, resultSlots } from "../write-groups.js";
import { PARTITIONS, splitPart, type Piece } from "./split-part.js";

/** The bytes of keys in a block. Its pieces are then worth a write each, and its rows are quick to put in order. */
const BLOCK_BYTES = 4 * 2 ** 20;

function addTotals(sums: readonly ColumnTotal[], more: readonly ColumnTotal[]): ColumnTotal[] {
  return more.map(({ column, total, count }, at) => {
    const sum = sums[at];
    return { column, total: sum?.total.plus(total) ?? total, count: count + (sum?.count ?? 0) };
  });
}

/** Puts the address of each packed row at its place in `table`. The row's line holds that place, and is cleared. */
function placeRows(start: number, end: number, table: Int32Array): void {
  const view = new DataView(bytes.buffer);
  for (let packed = start; packed < end; packed += intAt(packed)) {
    table[view.getFloat64(packed + PACKED_LINE, true)] = packed;
    view.setFloat64(packed + PACKED_LINE, 0, true);
  }
}

/**
 * Groups leave memory in blocks, and each block is divided into a piece for each partition. A key may come again in
 * later blocks, but always in the same partition, so at the end each partition is merged by itself. A group's result
 * goes back to the block in which it first appeared, and the blocks are written in turn.
 */
export class SpilledGroups {
  /** For each partition, its pieces and later their results. Written over, the file needs no new space. */
  private readonly files: TempFile[];
  /** Where each of those ends, by block and then by partition. */
  private readonly ends: NumberList;
  /** How many groups each block had. */
  private readonly blockSizes: number[] = [];
  private readonly buffer = new Region();
  private readonly slots: Slots;

  constructor(
    private readonly workspace: Workspace,
    private readonly groups: Groups,
    private readonly aggregates: Aggregates,
  ) {
    this.files = Array.from({ length: PARTITIONS }, () => workspace.own(new TempFile()));
    this.ends = new NumberList(workspace);
    this.slots = resultSlots(workspace, groups, aggregates);
    workspace.own(this.buffer);
  }

  /** Moves the groups that are in memory to the disk. */
  spill(): void {
    for (const [keys, span] of this.groups.takeKeys(BLOCK_BYTES)) this.addBlock(keys, this.aggregates.takeStates(span));
  }

  /** The groups must come from later rows than all that were spilled, with none in memory. */
  addBlock(keys: GroupKeys, states: StatesPart): void {
    if (keys.size === 0) return;
    const block = this.blockSizes.push(keys.size) - 1;
    splitPart(keys, states, (partition, piece) => {
      const file = this.files[partition]!;
      file.append(serialize(piece));
      this.ends.set(block * PARTITIONS + partition, file.size);
    });
  }

  /** Writes all groups' results in order of first appearance. */
  async write(out: Output): Promise<void> {
    this.spill();
    let totals: ColumnTotal[] = [];
    for (let partition = 0; partition < PARTITIONS; partition++) {
      totals = addTotals(totals, this.aggregate(partition));
    }
    this.aggregates.warnIfTotal(totals);
    for (let block = 0; block < this.blockSizes.length; block++) {
      for (const batch of this.resultsOf(block)) {
        out.rows(batch);
        if (out.full) await out.drain();
      }
    }
  }

  private extent(block: number, partition: number): [start: number, length: number] {
    const index = block * PARTITIONS + partition;
    const start = block === 0 ? 0 : this.ends.get(index - PARTITIONS);
    return [start, this.ends.get(index) - start];
  }

  /** Replaces a partition's pieces by their results, and returns its totals. */
  private aggregate(partition: number): ColumnTotal[] {
    const { groups, aggregates } = this;
    const file = this.files[partition]!;
    const firstPlaces = new NumberList(this.workspace, "in order");
    let piece = new Uint8Array(0);
    const groupEnds = this.blockSizes.map((_, block) => {
      const [start, length] = this.extent(block, partition);
      if (piece.length < length) piece = new Uint8Array(2 * length);
      file.read(piece, 0, length, start);
      this.merge(deserialize(piece.subarray(0, length)) as Piece, firstPlaces);
      return groups.size;
    });
    let position = 0;
    groupEnds.forEach((end, block) => {
      position = this.writeResults(groupEnds[block - 1] ?? 0, end, firstPlaces, file, position);
      this.ends.set(block * PARTITIONS + partition, position);
    });
    const totals = aggregates.totals(groups.size);
    firstPlaces.dispose();
    aggregates.clear();
    groups.clear();
    return totals;
  }

  private merge({ keys, states, places }: Piece, firstPlaces: NumberList): void {
    let next = this.groups.size;
    const numbers = this.groups.merge(keys);
    this.aggregates.mergeStates(states, numbers);
    for (let at = 0; at < numbers.length; at++) if (numbers[at] === next) firstPlaces.set(next++, places[at]!);
  }

  /** Writes the results of those groups as packed rows, and returns where they end in the file. */
  private writeResults(from: number, to: number, firstPlaces: NumberList, file: TempFile, position: number): number {
    const { buffer } = this;
    for (const batch of resultBatches(this.slots, this.groups, this.aggregates, from, to)) {
      const { length } = batch;
      for (let at = 0; at < length; at++) batch.at(at).setPlace(firstPlaces.get(from++), NaN);
      for (let done = 0; done < length;) {
        const row = batch.at(done);
        buffer.reserve(4 * length + Math.max(BLOCK_BYTES, packedSize(row)));
        const start = buffer.at + 4 * length;
        batch.listAddresses(buffer.at, done, length - done, 0);
        done += kernel.packRows(buffer.at, length - done, 0, 0, row.width, start, buffer.at + buffer.size);
        const rows = bytes.subarray(start, ints[RESULTS]);
        file.write(rows, position);
        position += rows.length;
      }
    }
    return position;
  }

  private *resultsOf(block: number): Generator<Batch> {
    const { buffer, slots } = this;
    const extents = this.files.map((_, partition) => this.extent(block, partition));
    buffer.reserve(extents.reduce((sum, [, length]) => sum + length, 0));
    let end = buffer.at;
    extents.forEach(([start, length], partition) => (end += this.files[partition]!.read(bytes, end, length, start)));
    const table = new Int32Array(this.blockSizes[block]!);
    placeRows(buffer.at, end, table);
    for (let place = 0, count; place < table.length;) {
      slots.backing.reset();
      for (count = 0; count < slots.capacity && place < table.length; place++) {
        // A group that an earlier block had leaves its place empty.
        if (table[place] !== 0) kernel.unpackRow(table[place]!, slots.row(count++).at);
      }
      yield new Batch(slots.rows, count, 0, slots.stride);
    }
  }
}

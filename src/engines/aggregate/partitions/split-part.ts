// Divides some groups and their states into partitions by the hash of their keys.
import { allocate, bytes, free, ints, kernel } from "../../../core/kernel/index.js";
import type { StatesPart } from "../aggregates.js";
import type { GroupKeys } from "../groups.js";

const PARTITION_BITS = 6;
export const PARTITIONS = 1 << PARTITION_BITS;
/** `scatterEntries` writes this far past each partition. */
const GAP = 16;

/** One partition's share of some groups, in their order. */
export interface Piece {
  readonly keys: GroupKeys;
  readonly states: StatesPart;
  /** Where each group stood among all of them. */
  readonly places: Int32Array;
}

/** Where each group goes when the partitions are laid end to end. */
interface Layout {
  readonly partitions: Uint8Array;
  readonly targets: Int32Array;
  /** One for each partition, and the end of the last. */
  readonly starts: Int32Array;
}

function byPartition<Item>(make: (partition: number) => Item): Item[] {
  return Array.from({ length: PARTITIONS }, (_, partition) => make(partition));
}

function layoutOf(partitions: Uint8Array): Layout {
  const starts = new Int32Array(PARTITIONS + 1);
  for (let group = 0; group < partitions.length; group++) starts[partitions[group]! + 1]!++;
  for (let partition = 0; partition < PARTITIONS; partition++) starts[partition + 1]! += starts[partition]!;
  const next = starts.slice();
  const targets = new Int32Array(partitions.length);
  for (let group = 0; group < partitions.length; group++) targets[group] = next[partitions[group]!]!++;
  return { partitions, targets, starts };
}

function splitArray(values: Float64Array | Uint8Array, { targets, starts }: Layout): unknown[] {
  const moved = values.slice();
  for (let group = 0; group < values.length; group++) moved[targets[group]!] = values[group]!;
  return byPartition((partition) => moved.subarray(starts[partition], starts[partition + 1]));
}

function splitMap(values: Map<number, unknown>, { partitions, targets, starts }: Layout): unknown[] {
  const maps = byPartition(() => new Map<number, unknown>());
  for (const [group, value] of values) {
    const partition = partitions[group]!;
    maps[partition]!.set(targets[group]! - starts[partition]!, value);
  }
  return maps;
}

/** Gives data of the same shape for each partition. */
function split(data: unknown, layout: Layout): unknown[] {
  if (data instanceof Float64Array || data instanceof Uint8Array) return splitArray(data, layout);
  if (data instanceof Map) return splitMap(data as Map<number, unknown>, layout);
  if (typeof data !== "object" || data === null) return byPartition(() => data);
  const members = Object.entries(data).map(([name, member]) => [name, split(member, layout)] as const);
  if (Array.isArray(data)) return byPartition((partition) => members.map(([, pieces]) => pieces[partition]));
  return byPartition((partition) => Object.fromEntries(members.map(([name, pieces]) => [name, pieces[partition]])));
}

/** Gives `use` each partition's piece, which lasts for that call. `use` must not allocate in the heap. */
export function splitPart(
  { size, entries, spellings }: GroupKeys,
  states: StatesPart,
  use: (partition: number, piece: Piece) => void,
): void {
  const cursors = allocate((4 + GAP) * PARTITIONS + size + 2 * entries.length);
  const listed = cursors + 4 * PARTITIONS;
  const source = listed + size;
  try {
    bytes.fill(0, cursors, listed);
    bytes.set(entries, source);
    kernel.placeEntries(source, size, PARTITION_BITS, listed, cursors);
    let next = source + entries.length;
    const entryStarts = byPartition((partition) => {
      const start = next;
      next += ints[(cursors >> 2) + partition]! + GAP;
      return (ints[(cursors >> 2) + partition] = start);
    });
    kernel.scatterEntries(source, size, listed, cursors);

    const layout = layoutOf(bytes.subarray(listed, source));
    const { targets, starts } = layout;
    const places = new Int32Array(size);
    for (let group = 0; group < size; group++) places[targets[group]!] = group;
    const shares = split([spellings, states], layout) as [GroupKeys["spellings"], StatesPart][];
    shares.forEach(([spellings, states], partition) => {
      const [from, to] = [starts[partition]!, starts[partition + 1]!];
      const entries = bytes.subarray(entryStarts[partition], ints[(cursors >> 2) + partition]);
      use(partition, { keys: { size: to - from, entries, spellings }, states, places: places.subarray(from, to) });
    });
  } finally {
    free(cursors);
  }
}

import { Region, ints } from "../../core/kernel/index.js";
import { KeyBuckets, NumberList } from "../../core/spill/index.js";
import { RowMaker, type Batch, type Row, type Workspace } from "../../core/table/index.js";
import { respelledKey } from "../../core/values/index.js";
import type { CellState } from "./cells.js";
import type { GroupNumbers } from "./group-arrays.js";

/** Counts the different texts of each group. */
export class DistinctCells implements CellState {
  private readonly keys: KeyBuckets;
  private readonly counts: NumberList;
  private readonly list: Region;
  private maker: RowMaker | undefined;
  private isGrouped = false;
  private isCounted = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly index: number,
  ) {
    this.keys = new KeyBuckets(workspace);
    this.counts = new NumberList(workspace);
    this.list = workspace.own(new Region());
  }

  add(group: number, row: Row): void {
    let { index } = this;
    const text = respelledKey(row, index);
    if (text !== undefined) [row, index] = [(this.maker ??= new RowMaker(this.workspace, 1)).make([text]), 0];
    this.isGrouped ||= group !== 0;
    this.keys.add(group, row.start(index), row.end(index) - row.start(index));
  }

  /** Takes each cell whose kind is 0. */
  addAll(groups: Int32Array, batch: Batch, kinds: Uint8Array): void {
    const { list, keys } = this;
    list.reserve(8 * batch.length);
    this.listCells(groups, batch, kinds);
    const end = list.at + 8 * batch.length;
    for (let next = list.at; (next = keys.addCells(next, end)) < end; next += 8) {
      const at = (next - list.at) >> 3;
      this.add(groups[at]!, batch.at(at));
    }
  }

  take(): Uint8Array[] {
    return this.keys.take();
  }

  merge(part: readonly Uint8Array[], numbers: GroupNumbers): void {
    this.isGrouped ||= numbers.length > 1 || numbers[0] !== 0;
    this.keys.merge(part, numbers);
  }

  result(group: number): string {
    if (!this.isCounted) {
      this.isCounted = true;
      this.keys.drain(this.counts, this.isGrouped);
      this.keys.dispose();
    }
    return String(this.counts.get(group));
  }

  private listCells(groups: Int32Array, batch: Batch, kinds: Uint8Array): void {
    const [heap, offset, { length }] = [ints, 8 * this.index, batch];
    let all = 0;
    for (let at = 0, next = this.list.at >> 2; at < length; at++, next += 2) {
      heap[next] = kinds[at] !== 0 ? 0 : batch.at(at).at + offset;
      all |= heap[next + 1] = groups[at]!;
    }
    this.isGrouped ||= all !== 0;
  }
}

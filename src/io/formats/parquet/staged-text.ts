// Turns rows into the delimited text that `kernel/assembly/staging.ts` describes.
import { RESULTS, Region, bytes, ints, kernel } from "../../../core/kernel/index.js";
import type { Batch } from "../../../core/table/index.js";
import { refuseUnknownCells } from "../../../core/table/unknown-cells.js";

const BLOCK = 256 * 1024;

export class StagedText {
  length = 0;
  /** No record is longer than this. */
  longest = 0;
  /** The file of the first row. */
  inputName: string | undefined;
  private readonly block = new Region();
  private readonly addresses = new Region();
  private used = 0;

  /** `write` gets the place in the heap of each block of whole records. */
  constructor(
    readonly hasEmptyStrings: boolean,
    private readonly write: (at: number, size: number) => void,
  ) {}

  addAll(batch: Batch): void {
    const { block, addresses } = this;
    const { length } = batch;
    if (length === 0) return;
    const { width, file } = batch.at(0);
    this.inputName ??= file;
    this.length += length;
    addresses.reserve(4 * length);
    batch.listAddresses(addresses.at, 0, length, 0);
    for (let done = 0; ; this.flush()) {
      const [list, start] = [addresses.at + 4 * done, block.at + this.used];
      const count = kernel.stageRows(list, length - done, width, start, block.at + block.size, +this.hasEmptyStrings);
      this.used = ints[RESULTS]! - block.at;
      if ((done += count) === length) return;
      if (this.used === 0)
        block.reserve(Math.max(BLOCK, 2 * kernel.rowBytes(batch.at(done).at, width) + 4 * width + 64));
    }
  }

  flush(): void {
    const { block, used } = this;
    if (used === 0) return;
    this.longest = Math.max(this.longest, used);
    this.used = 0;
    refuseUnknownCells(bytes.subarray(block.at, block.at + used));
    this.write(block.at, used);
  }

  dispose(): void {
    this.block.dispose();
    this.addresses.dispose();
  }
}

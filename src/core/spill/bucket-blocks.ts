import { Region, bytes, intAt } from "../kernel/index.js";
import type { Workspace } from "../table/index.js";
import { NumberList } from "./number-list.js";
import { TempFile } from "./temp-file.js";

/** What an array costs besides its bytes. */
const ARRAY_OVERHEAD = 256;

function offsetAt(block: Uint8Array, at: number): number {
  return block[at]! | (block[at + 1]! << 8) | (block[at + 2]! << 16) | (block[at + 3]! << 24);
}

/**
 * The blocks of `KeyBuckets`: in memory while the budget lasts, the rest in a temporary file. They stay outside the
 * kernel's heap, so that they pass from thread to thread without a copy.
 */
export class BucketBlocks {
  private held: Uint8Array[] = [];
  private taken = 0;
  private readonly file = new TempFile();
  /** Where each block ends in the file. */
  private readonly ends: NumberList;
  private spilled = 0;
  private readonly loaded = new Region();

  constructor(private readonly workspace: Workspace) {
    this.ends = new NumberList(workspace);
  }

  get length(): number {
    return this.held.length + this.spilled;
  }

  /** Keeps the array itself, unless it is a view of the heap. */
  add(block: Uint8Array): void {
    const size = block.length + ARRAY_OVERHEAD;
    if (this.workspace.take(size)) {
      this.taken += size;
      this.held.push(block.buffer === bytes.buffer ? new Uint8Array(block) : block);
    } else {
      this.file.append(block);
      this.ends.set(this.spilled++, this.file.size);
    }
  }

  all(): Uint8Array[] {
    const spilled = Array.from({ length: this.spilled }, (_, at) => {
      const block = new Uint8Array(this.ends.get(at) - this.startOf(at));
      this.file.read(block, 0, block.length, this.startOf(at));
      return block;
    });
    return [...this.held, ...spilled];
  }

  /** Brings each block's items of that bucket into the heap, where they last until `use` returns. */
  read(bucket: number, use: (start: number, end: number) => void): void {
    const { loaded, file } = this;
    for (const block of this.held) {
      const [from, to] = [offsetAt(block, 4 * bucket), offsetAt(block, 4 * bucket + 4)];
      if (from === to) continue;
      loaded.reserve(to - from);
      bytes.set(block.subarray(from, to), loaded.at);
      use(loaded.at, loaded.at + to - from);
    }
    for (let block = 0; block < this.spilled; block++) {
      loaded.reserve(8);
      file.read(bytes, loaded.at, 8, this.startOf(block) + 4 * bucket);
      const [from, to] = [intAt(loaded.at), intAt(loaded.at + 4)];
      if (from === to) continue;
      loaded.reserve(to - from);
      file.read(bytes, loaded.at, to - from, this.startOf(block) + from);
      use(loaded.at, loaded.at + to - from);
    }
  }

  /** Leaves the list empty and ready for use. */
  dispose(): void {
    for (const resource of [this.file, this.ends, this.loaded]) resource.dispose();
    this.workspace.release(this.taken);
    this.held = [];
    this.taken = this.spilled = 0;
  }

  private startOf(block: number): number {
    return block === 0 ? 0 : this.ends.get(block - 1);
  }
}

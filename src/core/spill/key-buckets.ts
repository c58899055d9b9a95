import { Region, bytes, intAt, kernel } from "../kernel/index.js";
import { Workspace } from "../table/index.js";
import { ByteLog } from "./byte-log.js";
import { KeyIndex } from "./key-index.js";
import { NumberList } from "./number-list.js";

// As in `kernel/assembly/buckets.ts`, which describes a block.
const BUCKETS = 256;
const LONG = 255;
const BLOCK_HEAD = 4 * (BUCKETS + 1);
const MAX_OVERHEAD = 6;

/** A bucket is read back a block at a time, so large blocks mean few reads. */
const BLOCK = 2 ** 20;
const SMALL_BLOCK = 32 * 1024;
/** What one bucket's keys may take, even if others hold all of the budget. */
const MIN_MEMORY = 2 ** 20;

/**
 * Finds the different keys among very many, within `--memory`. One table of them all would miss the cache at every
 * key, or even wait for the disk. Here keys are only appended, and told apart at the end in a small table per bucket.
 */
export class KeyBuckets {
  private readonly staged = new Region();
  private length = 0;
  private blockSize = 0;
  private readonly log: ByteLog;
  private readonly blocks: NumberList;
  private blockCount = 0;

  constructor(private readonly workspace: Workspace) {
    this.log = new ByteLog(workspace);
    this.blocks = new NumberList(workspace);
    workspace.own(this);
  }

  get isEmpty(): boolean {
    return this.length === 0 && this.blockCount === 0;
  }

  add(start: number, length: number): void {
    const { staged } = this;
    if (this.length + length + MAX_OVERHEAD > staged.size) {
      this.partition();
      this.blockSize ||= this.workspace.take(BLOCK) ? BLOCK : SMALL_BLOCK;
      staged.reserve(Math.max(this.blockSize, length + MAX_OVERHEAD));
    }
    this.length = kernel.stageKey(staged.at + this.length, start, length) - staged.at;
  }

  /** Visits each different key once, in no order, and forgets them all. */
  drain(visit: (start: number, length: number) => void): void {
    this.partition();
    for (let bucket = 0; bucket < BUCKETS; bucket++) {
      const own = new Workspace(Math.max(MIN_MEMORY, this.workspace.budget / 4));
      try {
        const keys = new KeyIndex(own);
        for (let block = 0; block < this.blockCount; block++) this.read(this.blocks.get(block), bucket, keys, visit);
      } finally {
        own.dispose();
      }
    }
    this.dispose();
  }

  dispose(): void {
    for (const resource of [this.staged, this.log, this.blocks]) resource.dispose();
    if (this.blockSize === BLOCK) this.workspace.release(BLOCK);
    this.length = this.blockSize = this.blockCount = 0;
  }

  private partition(): void {
    const { staged, log, length } = this;
    if (length === 0) return;
    log.reserve(BLOCK_HEAD + length);
    this.blocks.set(this.blockCount++, log.commit(kernel.partitionKeys(staged.at, staged.at + length, log.next)));
    this.length = 0;
  }

  private read(block: number, bucket: number, keys: KeyIndex, visit: (start: number, length: number) => void): void {
    const offsets = this.log.load(block + 4 * bucket, 8);
    const from = intAt(offsets);
    const size = intAt(offsets + 4) - from;
    if (size === 0) return;
    for (let at = this.log.load(block + from, size), end = at + size, length; at < end; at += length) {
      length = bytes[at++]!;
      if (length === LONG) {
        length = intAt(at);
        at += 4;
      }
      const known = keys.size;
      if (keys.addBytes(at, length) === known) visit(at, length);
    }
  }
}

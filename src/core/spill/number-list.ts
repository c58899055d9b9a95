import type { Workspace } from "../table/index.js";
import { TempFile } from "./temp-file.js";

const PAGE_BITS = 12;
const PAGE = 1 << PAGE_BITS;
/** A wide table has lists for each field, and most stay short. So the head starts at this size. */
const FIRST_HEAD = 8;
/** The head grows by copying, which would waste too much beyond this size. */
const MAX_HEAD = 1 << 21;
/** Lookups on disk are scattered, so they move little at a time. */
const LINE = 64;
const CACHED_NUMBERS = 512 * LINE;

const NO_NUMBERS = new Float64Array(0);

interface Line {
  number: number;
  dirty: boolean;
  readonly values: Float64Array;
  readonly bytes: Uint8Array;
}

/** A list of numbers of any length, all 0 until set: in memory while the budget lasts, the rest in a temporary file. */
export class NumberList {
  /** The first numbers, for a hot loop to use directly. Any `set` or `increase` may replace the array. */
  head = NO_NUMBERS;
  /** Those that follow the head. */
  private pages: Float64Array[] = [];
  /** How many numbers the head and the pages hold. */
  private paged = 0;
  private spilled = false;
  private cache: Line[] = [];
  private readonly file = new TempFile();
  private readonly lineSize: number;

  constructor(
    private readonly workspace: Workspace,
    use: "scattered" | "in order" = "scattered",
  ) {
    this.lineSize = use === "scattered" ? LINE : PAGE;
    workspace.own(this);
  }

  get(index: number): number {
    const { head } = this;
    if (index < head.length) return head[index]!;
    if (index < this.paged) return this.pages[(index - head.length) >> PAGE_BITS]![index & (PAGE - 1)]!;
    return this.spilled ? this.line(index).values[index % this.lineSize]! : 0;
  }

  set(index: number, value: number): void {
    while (index >= this.paged && !this.spilled) this.grow();
    const { head } = this;
    if (index < head.length) {
      head[index] = value;
    } else if (index < this.paged) {
      this.pages[(index - head.length) >> PAGE_BITS]![index & (PAGE - 1)] = value;
    } else {
      const line = this.line(index);
      line.values[index % this.lineSize] = value;
      line.dirty = true;
    }
  }

  /** Sets the numbers from `index` on. */
  setAll(index: number, values: Int32Array): void {
    if (index + values.length <= this.head.length) this.head.set(values, index);
    else for (let at = 0; at < values.length; at++) this.set(index + at, values[at]!);
  }

  /** Adds to a number, and returns the sum. */
  increase(index: number, amount: number): number {
    const { head } = this;
    if (index < head.length) return (head[index]! += amount);
    if (index < this.paged) return (this.pages[(index - head.length) >> PAGE_BITS]![index & (PAGE - 1)]! += amount);
    const sum = this.get(index) + amount;
    this.set(index, sum);
    return sum;
  }

  /** Makes an empty list one array of at least that length, if the budget allows. Scattered use is then faster. */
  reserve(length: number): this {
    const size = Math.ceil(length / PAGE) * PAGE;
    if (this.paged > 0 || this.spilled || !this.workspace.take(8 * size)) return this;
    this.head = new Float64Array(size);
    this.paged = size;
    return this;
  }

  /** Gives the memory back early, and leaves the list empty. */
  dispose(): void {
    this.workspace.release(8 * this.paged);
    this.head = NO_NUMBERS;
    this.pages = [];
    this.paged = 0;
    this.cache = [];
    this.spilled = false;
    this.file.dispose();
  }

  private grow(): void {
    const { pages, paged, workspace } = this;
    const size = paged < PAGE ? Math.max(FIRST_HEAD, 8 * paged) : 2 * paged;
    const maxHead = this.lineSize === LINE ? MAX_HEAD : PAGE;
    if (pages.length === 0 && size <= maxHead && workspace.take(8 * (size - paged))) {
      const head = new Float64Array(size);
      head.set(this.head);
      this.head = head;
      this.paged = size;
    } else if (paged >= PAGE && workspace.take(8 * PAGE)) {
      pages.push(new Float64Array(PAGE));
      this.paged += PAGE;
    } else {
      this.spilled = true;
    }
  }

  private line(index: number): Line {
    const number = Math.floor(index / this.lineSize) - Math.floor(this.paged / this.lineSize);
    const line = (this.cache[number % (CACHED_NUMBERS / this.lineSize)] ??= emptyLine(this.lineSize));
    if (line.number !== number) {
      if (line.dirty) this.file.write(line.bytes, line.number * 8 * this.lineSize);
      line.bytes.fill(0, this.file.read(line.bytes, 0, 8 * this.lineSize, number * 8 * this.lineSize));
      line.number = number;
      line.dirty = false;
    }
    return line;
  }
}

function emptyLine(size: number): Line {
  const values = new Float64Array(size);
  return { number: -1, dirty: false, values, bytes: new Uint8Array(values.buffer) };
}

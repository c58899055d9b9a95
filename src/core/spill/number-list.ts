import type { Workspace } from "../table/index.js";
import { TempFile } from "./temp-file.js";

const PAGE_BITS = 12;
const PAGE = 1 << PAGE_BITS;
/** A wide table has lists for each field, and most stay short. So the first page starts at this size. */
const FIRST_PAGE = 8;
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
  private pages: Float64Array[] = [];
  /** How many numbers the pages hold. */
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

  /** The first few thousand numbers, for a hot loop to use directly. Any `set` or `increase` may replace the array. */
  get head(): Float64Array {
    return this.pages[0] ?? NO_NUMBERS;
  }

  get(index: number): number {
    if (index < this.paged) return this.pages[index >> PAGE_BITS]![index & (PAGE - 1)]!;
    return this.spilled ? this.line(index).values[index % this.lineSize]! : 0;
  }

  set(index: number, value: number): void {
    while (index >= this.paged && !this.spilled) this.grow();
    if (index < this.paged) {
      this.pages[index >> PAGE_BITS]![index & (PAGE - 1)] = value;
    } else {
      const line = this.line(index);
      line.values[index % this.lineSize] = value;
      line.dirty = true;
    }
  }

  /** Adds to a number, and returns the sum. */
  increase(index: number, amount: number): number {
    if (index < this.paged) return (this.pages[index >> PAGE_BITS]![index & (PAGE - 1)]! += amount);
    const sum = this.get(index) + amount;
    this.set(index, sum);
    return sum;
  }

  /** Gives the memory back early, and leaves the list empty. */
  dispose(): void {
    this.workspace.release(8 * this.paged);
    this.pages = [];
    this.paged = 0;
    this.cache = [];
    this.spilled = false;
    this.file.dispose();
  }

  private grow(): void {
    const { pages, paged } = this;
    const size = paged < PAGE ? Math.max(FIRST_PAGE, 8 * paged) : paged + PAGE;
    this.spilled = !this.workspace.take(8 * (size - paged));
    if (this.spilled) return;
    const page = new Float64Array(Math.min(size, PAGE));
    if (paged > 0 && paged < PAGE) page.set(pages.pop()!);
    pages.push(page);
    this.paged = size;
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

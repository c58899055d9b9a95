const REACHED = 0;
const USED = 1;
const WANTS_MORE_ROWS = 2;
const CLAIMS = 3;

/** The memory that all threads share: how far the main thread has come, and which ranges are taken. */
export class RangeState {
  private readonly cells: Int32Array;

  constructor(memory: SharedArrayBuffer) {
    this.cells = new Int32Array(memory);
  }

  static memoryFor(ranges: number): SharedArrayBuffer {
    return new SharedArrayBuffer(4 * (CLAIMS + ranges));
  }

  /** The range that the main thread is at. It is done with all before it. */
  get reached(): number {
    return Atomics.load(this.cells, REACHED);
  }

  set reached(range: number) {
    Atomics.store(this.cells, REACHED, range);
    Atomics.notify(this.cells, REACHED);
  }

  /** How many of the workers' ranges the main thread could use. */
  get used(): number {
    return Atomics.load(this.cells, USED);
  }

  countUsed(): void {
    Atomics.add(this.cells, USED, 1);
  }

  /** What the main thread's own partial result says, for a worker that has none yet. */
  get wantsMoreRows(): boolean {
    return Atomics.load(this.cells, WANTS_MORE_ROWS) !== 0;
  }

  set wantsMoreRows(wants: boolean) {
    Atomics.store(this.cells, WANTS_MORE_ROWS, +wants);
  }

  private isFree(range: number): boolean {
    return Atomics.load(this.cells, CLAIMS + range) === 0;
  }

  /** How many of those ranges no thread has, counted up to `most`. */
  countFree(from: number, to: number, most: number): number {
    let count = 0;
    for (let range = from; range < to && count < most; range++) if (this.isFree(range)) count++;
    return count;
  }

  /** False if another thread has it. */
  claim(range: number): boolean {
    return Atomics.compareExchange(this.cells, CLAIMS + range, 0, 1) === 0;
  }

  /** Claims the first range from `earliest` on that has `lead` free ones between `from` and itself. */
  claimAfter(lead: number, from: number, earliest: number, to: number, areAdjacent: boolean): number | undefined {
    for (let range = from, free = 0; range < to; range++) {
      if (!this.isFree(range)) free = areAdjacent ? 0 : free;
      else if (free++ >= lead && range >= earliest && this.claim(range)) return range;
    }
    return undefined;
  }

  /** Blocks a worker until the main thread is done with that range. */
  waitUntilPast(range: number): void {
    for (let reached; (reached = this.reached) <= range;) Atomics.wait(this.cells, REACHED, reached);
  }
}

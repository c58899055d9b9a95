// All calls of the library share one memory budget, on whatever threads they run.
import type { SharedBudget } from "../core/table/index.js";
import { runOptions } from "../io/options.js";

export const MAX_WORKERS = 8;
const BYTES = 0;
const HOLDERS = 1;
const COUNTERS = 2;

/** Each thread counts in a slot of its own, so what a worker held can be cleared if it dies. */
export class ThreadBudget implements SharedBudget {
  readonly size = runOptions.memory.default as number;

  /** Slot 0 is the program's thread. */
  constructor(
    readonly counters: Int32Array = new Int32Array(new SharedArrayBuffer(4 * COUNTERS * (MAX_WORKERS + 1))),
    private readonly slot = 0,
  ) {}

  get used(): number {
    return this.total(BYTES);
  }

  get holders(): number {
    return this.total(HOLDERS);
  }

  add(bytes: number, holders: number): void {
    Atomics.add(this.counters, COUNTERS * this.slot + BYTES, bytes);
    Atomics.add(this.counters, COUNTERS * this.slot + HOLDERS, holders);
  }

  clear(slot: number): void {
    this.counters.fill(0, COUNTERS * slot, COUNTERS * (slot + 1));
  }

  private total(counter: number): number {
    let sum = 0;
    for (let at = counter; at < this.counters.length; at += COUNTERS) sum += Atomics.load(this.counters, at);
    return sum;
  }
}

let budget: ThreadBudget | undefined;

export function sharedBudget(): ThreadBudget {
  return (budget ??= new ThreadBudget());
}

/** A worker calls this before its first job. */
export function joinBudget(counters: Int32Array, slot: number): void {
  budget = new ThreadBudget(counters, slot);
}

import type { Worker } from "node:worker_threads";
import { Board } from "./range-state.js";
import type { Threads } from "./index.js";
import type { Job } from "./job.js";
import type { RangeMessage, RangeResult } from "./pipeline.js";

/** The workers, as the main thread sees them. If one fails, the run goes on without them all. */
export class Team {
  readonly board: Board;
  isDismissed = false;
  private readonly workers: Worker[] = [];
  private readonly results = new Map<number, RangeResult | undefined>();
  private wake: (() => void) | undefined;

  constructor(
    readonly job: Job,
    threads: Threads,
  ) {
    this.board = new Board(job.board);
    try {
      while (this.workers.length < job.threads - 1) this.workers.push(this.watched(threads.startWorker(job)));
    } catch {
      // The system allows no more threads; those that started will do.
    }
  }

  /** Waits for the worker that has claimed the range. */
  async resultOf(range: number): Promise<RangeResult | undefined> {
    while (!this.results.has(range) && !this.isDismissed) await new Promise<void>((resolve) => (this.wake = resolve));
    const result = this.results.get(range);
    this.results.delete(range);
    return result;
  }

  dismiss(): void {
    this.isDismissed = true;
    this.wake?.();
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }

  private watched(worker: Worker): Worker {
    return worker
      .on("message", ({ range, result }: RangeMessage) => {
        this.results.set(range, result);
        this.wake?.();
      })
      .on("messageerror", () => this.dismiss())
      .on("error", () => this.dismiss())
      .on("exit", (status) => status !== 0 && this.dismiss());
  }
}

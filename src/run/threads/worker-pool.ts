import type { Worker } from "node:worker_threads";
import { RangeState } from "./range-state.js";
import type { Threads } from "./index.js";
import type { RangeJob } from "./job.js";
import type { RangeMessage } from "./pipeline.js";

/** The workers, as the main thread sees them. If one fails, the run goes on without them all. */
export class WorkerPool {
  readonly rangeState: RangeState;
  isStopped = false;
  /** How many of the workers' ranges the main thread had to read again. */
  rejected = 0;
  private readonly workers: Worker[] = [];
  private readonly results = new Map<number, RangeMessage>();
  private wake: (() => void) | undefined;

  constructor(
    readonly job: RangeJob,
    threads: Threads,
  ) {
    this.rangeState = new RangeState(job.rangeState);
    try {
      while (this.workers.length < job.threads - 1) this.workers.push(this.watched(threads.startWorker(job)));
    } catch {
      // The system allows no more threads; those that started will do.
    }
  }

  /** Waits for the worker that has claimed the range. */
  async resultOf(range: number): Promise<RangeMessage | undefined> {
    while (!this.results.has(range) && !this.isStopped) await new Promise<void>((resolve) => (this.wake = resolve));
    const result = this.results.get(range);
    this.results.delete(range);
    return result;
  }

  stop(): void {
    this.isStopped = true;
    this.wake?.();
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }

  dispose(): void {
    this.stop();
  }

  private watched(worker: Worker): Worker {
    return worker
      .on("message", (message: RangeMessage) => {
        this.results.set(message.range, message);
        this.wake?.();
      })
      .on("messageerror", () => this.stop())
      .on("error", () => this.stop())
      .on("exit", (status) => status !== 0 && this.stop());
  }
}

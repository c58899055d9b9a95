// One worker of the pool. It keeps the process alive only while it is busy, and ends when it has had no job for a
// while.
import { AsyncResource } from "node:async_hooks";
import { createRequire } from "node:module";
import { SHARE_ENV, Worker } from "node:worker_threads";
import { CsvuError } from "../../core/diagnostics/index.js";
import { onInterrupt } from "../../io/cleanup.js";
import { sharedBudget } from "../budget.js";
import { Peer, type Service } from "./peer.js";
import type { FromWorker, JobKind, ToWorker, WorkerSetup } from "./protocol.js";

/** How long a process that is ending waits for a busy worker to remove its locks and unfinished files. */
const CLEAN_UP_MS = 60_000;
/** How long to wait for the answer to a ping. A worker that is only reading rows yields twice in this time. */
const ANSWER_MS = 50;
const IDLE_MS = 3000;
/** A heap never shrinks, so a worker whose heap has passed this ends as soon as it is idle. */
const LARGE_HEAP = 128 * 2 ** 20;

/** The worker outlives the call that starts it, and must not hold on to that call's `AsyncLocalStorage`. */
const outsideCalls = new AsyncResource("csvu");

export interface Job<Other extends Service<Other>> {
  readonly peer: Peer<Other>;
  close(): void;
}

interface WorkerEvents {
  /** The worker takes no more jobs. This may be called twice. */
  onRetire(): void;
  onExit(): void;
}

export class PoolWorker {
  private readonly worker: Worker;
  private readonly started: Promise<void>;
  private readonly peers = new Map<number, Pick<Peer<object>, "receive" | "fail">>();
  private offers = 0;
  private jobs = 0;
  private sent = 0;
  private hasExited = false;
  private readonly awaitingPong = new Set<() => void>();
  private isPinged = false;
  private idleTimer: NodeJS.Timeout | undefined;
  private removeInterruptHandler: (() => void) | undefined;

  /** Once the worker has started, an error that nothing in it catches ends the process, as on the program's thread. */
  constructor(
    slot: number,
    private readonly events: WorkerEvents,
  ) {
    const path = createRequire(import.meta.url).resolve("#csvu-worker");
    const workerData: WorkerSetup = { counters: sharedBudget().counters, slot };
    const worker = outsideCalls.runInAsyncScope(() => new Worker(path, { env: SHARE_ENV, execArgv: [], workerData }));
    this.worker = worker;
    this.started = new Promise((resolve, reject) => {
      worker.once("error", reject).once("exit", reject);
      worker.once("message", () => resolve(void worker.off("error", reject)));
    });
    worker.on("message", (post: FromWorker) => this.receive(post));
    worker.on("exit", () => {
      sharedBudget().clear(slot);
      this.exited();
    });
  }

  /** The number of its jobs, including those that it is being offered. */
  get load(): number {
    return this.peers.size + this.offers;
  }

  /** Opens a job, unless another job keeps the worker too busy to answer. Rejects if the worker cannot start. */
  async offer<Other extends Service<Other>>(kind: JobKind): Promise<Job<Other> | undefined> {
    clearTimeout(this.idleTimer);
    this.offers++;
    try {
      await this.started;
      const isFree = this.peers.size === 0 || (await this.answers()) || this.peers.size === 0;
      return isFree && !this.hasExited ? this.open(kind) : undefined;
    } finally {
      this.offers--;
    }
  }

  private answers(): Promise<boolean> {
    if (!this.isPinged) this.post({ ping: true });
    this.isPinged = true;
    return new Promise((resolve) => {
      const settle = (answered: boolean): void => {
        clearTimeout(timer);
        this.awaitingPong.delete(onPong);
        resolve(answered);
      };
      const onPong = (): void => settle(true);
      const timer = setTimeout(settle, ANSWER_MS, false);
      this.awaitingPong.add(onPong);
    });
  }

  private receive(post: FromWorker): void {
    if ("message" in post) {
      this.peers.get(post.job)?.receive(post.message);
    } else if ("pong" in post) {
      this.isPinged = false;
      for (const onPong of this.awaitingPong) onPong();
    } else if (post.idleAfter === this.sent) {
      this.worker.unref();
      if (post.heapSize > LARGE_HEAP) this.retireIfIdle();
    }
  }

  private open<Other extends Service<Other>>(kind: JobKind): Job<Other> {
    const job = this.jobs++;
    const peer = new Peer<Other>((message, transfers) => this.post({ job, message }, transfers));
    // The program's callbacks must see the `AsyncLocalStorage` of their own call.
    this.peers.set(job, { receive: AsyncResource.bind(peer.receive.bind(peer)), fail: (error) => peer.fail(error) });
    this.removeInterruptHandler ??= onInterrupt(() => this.cleanUp());
    this.post({ job, opens: kind });
    return { peer, close: () => this.close(job) };
  }

  private close(job: number): void {
    if (!this.peers.delete(job) || this.hasExited) return;
    this.post({ job, closes: true });
    if (this.peers.size > 0) return;
    this.removeInterruptHandler?.();
    this.removeInterruptHandler = undefined;
    // A module that Node preloads may keep the worker from ever being idle.
    this.worker.unref();
    clearTimeout(this.idleTimer);
    this.idleTimer = outsideCalls.runInAsyncScope(() => setTimeout(() => this.retireIfIdle(), IDLE_MS).unref());
  }

  private retireIfIdle(): void {
    if (this.load > 0) return;
    this.events.onRetire();
    void this.worker.terminate();
  }

  private exited(): void {
    this.hasExited = true;
    clearTimeout(this.idleTimer);
    this.events.onRetire();
    this.events.onExit();
    this.removeInterruptHandler?.();
    const error = new CsvuError("the library's worker was ended", {
      code: "io",
      hint: "see that no step's code calls process.exit",
    });
    for (const peer of this.peers.values()) peer.fail(error);
  }

  private post(post: ToWorker, transfers?: ArrayBuffer[]): void {
    this.worker.postMessage(post, transfers);
    this.sent++;
    this.worker.ref();
  }

  private cleanUp(): void {
    const exit = new Int32Array(new SharedArrayBuffer(4));
    this.post({ exit });
    Atomics.wait(exit, 0, 0, CLEAN_UP_MS);
  }
}

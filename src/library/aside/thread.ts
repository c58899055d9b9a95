// The engine waits for the disk where it spills rows or replaces files. So that the program's event loop never does,
// such jobs run on one worker, which all calls share. It keeps the process alive only while it is busy.
import { AsyncResource } from "node:async_hooks";
import { createRequire } from "node:module";
import { SHARE_ENV, Worker } from "node:worker_threads";
import { onInterrupt } from "../../io/cleanup.js";
import { CsvuError } from "../../table/index.js";
import { Peer, type Service } from "./peer.js";
import type { FromWorker, JobKind, ToWorker } from "./protocol.js";

/** How long a process that is ending waits for a busy worker to remove its locks and unfinished files. */
const CLEAN_UP_MS = 60_000;

/** The worker outlives the call that starts it, and must not hold on to that call's `AsyncLocalStorage`. */
const outsideCalls = new AsyncResource("csvu");

export interface Job<Other extends Service<Other>> {
  readonly peer: Peer<Other>;
  close(): void;
}

class Thread {
  private readonly peers = new Map<number, Pick<Peer<object>, "receive" | "fail">>();
  private jobs = 0;
  private sent = 0;
  private forget: (() => void) | undefined;

  /** An error that nothing in the worker catches ends the process, as it would on the program's own thread. */
  constructor(
    private readonly worker: Worker,
    onExit: () => void,
  ) {
    worker.on("message", (post: FromWorker) => {
      if ("message" in post) this.peers.get(post.job)?.receive(post.message);
      else if (post.idleAfter === this.sent) worker.unref();
    });
    worker.on("exit", () => {
      onExit();
      this.forget?.();
      const error = new CsvuError("the library's worker was ended", {
        code: "io",
        hint: "see that no step's code calls process.exit",
      });
      for (const peer of this.peers.values()) peer.fail(error);
    });
    worker.unref();
  }

  open<Other extends Service<Other>>(kind: JobKind): Job<Other> {
    const job = this.jobs++;
    const peer = new Peer<Other>((message, moved) => this.post({ job, message }, moved));
    // The program's callbacks must see the `AsyncLocalStorage` of their own call.
    this.peers.set(job, { receive: AsyncResource.bind(peer.receive.bind(peer)), fail: (error) => peer.fail(error) });
    this.forget ??= onInterrupt(() => this.cleanUp());
    this.post({ job, opens: kind });
    return { peer, close: () => this.close(job) };
  }

  private close(job: number): void {
    if (!this.peers.delete(job)) return;
    this.post({ job, closes: true });
    if (this.peers.size > 0) return;
    this.forget?.();
    this.forget = undefined;
    // A module that Node preloads may keep the worker from ever being idle.
    this.worker.unref();
  }

  private post(post: ToWorker, moved?: ArrayBuffer[]): void {
    this.worker.postMessage(post, moved);
    this.sent++;
    this.worker.ref();
  }

  private cleanUp(): void {
    const exit = new Int32Array(new SharedArrayBuffer(4));
    this.post({ exit });
    Atomics.wait(exit, 0, 0, CLEAN_UP_MS);
  }
}

let thread: Promise<Thread | undefined> | undefined;

function start(): Promise<Thread> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(createRequire(import.meta.url).resolve("#csvu-worker"), { env: SHARE_ENV, execArgv: [] });
    worker.once("error", reject).once("exit", reject);
    worker.once("message", () => resolve(new Thread(worker.off("error", reject), () => (thread = undefined))));
  });
}

/** Undefined where no worker can start, as when a bundler has left its file out. The caller then does the job itself. */
export async function openJob<Other extends Service<Other>>(kind: JobKind): Promise<Job<Other> | undefined> {
  return (await (thread ??= outsideCalls.runInAsyncScope(start).catch(() => undefined)))?.open(kind);
}

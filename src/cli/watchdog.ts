// Node hands a signal to its listeners only when the event loop turns, which an endless loop or a runaway regular
// expression never lets it do. The watchdog is a thread that also receives the signal, and has the inspector call the
// listeners in the middle of whatever the main thread is running. No port is opened for that.
import type { Watchdog } from "../io/cleanup.js";

/** How long the main thread waits for the watchdog to start, or to end the process. */
const WAIT_MS = 2000;

interface Setup {
  readonly signals: readonly NodeJS.Signals[];
  readonly started: Int32Array;
}

interface SignalSupport {
  startListeningIfSignal(this: void, event: string): void;
  stopListeningIfSignal(this: void, event: string): void;
}

/** All of the thread's code. It is sent as text, so it cannot use anything else in this file. */
function watch(): void {
  const graceMs = 200;
  const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
  const { signals, started } = workerData as Setup;
  try {
    const { Session } = process.getBuiltinModule("node:inspector");
    // Node takes these two listeners off a worker's `process`, and has no public way to put them back.
    const support = process.getBuiltinModule("internal/process/signal") as SignalSupport;
    process.on("newListener", support.startListeningIfSignal).on("removeListener", support.stopListeningIfSignal);
    const raise = (signal: NodeJS.Signals): void => {
      process.removeAllListeners(signal);
      process.kill(process.pid, signal);
    };
    const interrupt = (signal: NodeJS.Signals): void => {
      const session = new Session();
      session.connectToMainThread();
      session.post("Runtime.evaluate", { expression: `process.emit("${signal}", "${signal}")` });
      session.disconnect();
    };
    for (const signal of signals) {
      process.on(signal, () => {
        // This ends the process, unless the main thread listens.
        raise(signal);
        setTimeout(interrupt, graceMs, signal);
      });
    }
    parentPort!.on("message", raise);
  } finally {
    Atomics.store(started, 0, 1);
    Atomics.notify(started, 0);
  }
}

export function startWatchdog(signals: readonly NodeJS.Signals[]): Watchdog {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const started = new Int32Array(new SharedArrayBuffer(4));
  const workerData: Setup = { signals, started };
  // Unless a worker has streams of its own, Node makes a pipe at stdout non-blocking.
  const options = { eval: true, workerData, env: {}, execArgv: ["--expose-internals"], stdout: true, stderr: true };
  const worker = new Worker(`(${String(watch)})()`, options);
  // An unread warning in this stream would keep the process alive.
  worker.stderr.destroy();
  // Without a watchdog the run is still correct, and handles signals between batches.
  worker.on("error", () => undefined).unref();
  return {
    waitForStart: () => void Atomics.wait(started, 0, 0, WAIT_MS),
    raise(signal) {
      worker.postMessage(signal);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WAIT_MS);
    },
  };
}

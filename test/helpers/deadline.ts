// Vitest's timeouts are timers, which never fire on a thread that is stuck in a system call or a loop. So a second
// thread ends a test file that takes too long, and the run fails with its name instead of hanging.
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { afterAll, expect } from "vitest";

const seconds = Number(process.env.CSVU_TEST_DEADLINE ?? 300);
const message = `${expect.getState().testPath} was ended after ${seconds} s\n`;

const WATCH = `
  let timer;
  require("node:worker_threads").parentPort.on("message", (deadline) => {
    clearTimeout(timer);
    if (!deadline) return;
    timer = setTimeout(() => {
      require("node:fs").writeSync(2, deadline.message);
      process.kill(process.pid, "SIGKILL");
    }, 1000 * deadline.seconds);
  });`;

// A process goes on to other files, and one thread serves them all.
const watcher = (globalThis.deadlineWatcher ??= new Worker(WATCH, { eval: true, execArgv: [] }));
watcher.unref();
watcher.postMessage({ seconds, message });
afterAll(async () => {
  watcher.postMessage(undefined);
  // Vitest's reports of this file's imports must be sent before the file ends.
  await setImmediate();
});

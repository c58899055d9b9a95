// Vitest's timeouts are timers, which never fire on a thread that is stuck in a system call or a loop. So a second
// thread ends a test file that takes too long, and the run fails with its name instead of hanging.
import { Worker } from "node:worker_threads";
import { afterAll, expect } from "vitest";

const seconds = Number(process.env.CSVU_TEST_DEADLINE ?? 300);
const message = `${expect.getState().testPath} was ended after ${seconds} s\n`;

const WATCH = `
  const { seconds, message } = require("node:worker_threads").workerData;
  setTimeout(() => {
    require("node:fs").writeSync(2, message);
    process.kill(process.pid, "SIGKILL");
  }, 1000 * seconds);`;

const watcher = new Worker(WATCH, { eval: true, execArgv: [], workerData: { seconds, message } });
watcher.unref();
// The process goes on to other files.
afterAll(() => watcher.terminate());

import { startWorker } from "../../src/cli/worker.js";
import { RangeState } from "../../src/run/threads/range-state.js";
import { BIN } from "./csvu.js";

/** Real workers on ranges of that size. `used` says how many of their ranges the main thread took. */
export function smallRanges(rangeSize) {
  let state;
  return {
    rangeSize,
    used: () => state.used,
    startWorker(job) {
      const worker = startWorker(BIN, job);
      state = new RangeState(job.rangeState);
      // On so small a file, the main thread would be done before the worker has started.
      const { last } = job.spans[0];
      const pause = new Int32Array(new SharedArrayBuffer(4));
      for (let waited = 0; waited < 3000 && state.countFree(0, last, last) > last - 2; waited += 5)
        Atomics.wait(pause, 0, 0, 5);
      return worker;
    },
  };
}

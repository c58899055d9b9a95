// A worker's choice of ranges, with a main thread that stays at the first.
import { expect, onTestFinished, test, vi } from "vitest";
import { Notes } from "../../src/core/diagnostics/index.js";
import { Follower } from "../../src/run/threads/follower.js";
import { RangeState } from "../../src/run/threads/range-state.js";

test("a worker that starts afresh sends an early part without waiting for a later one to be used", async () => {
  const job = {
    steps: [{ inputs: [] }],
    gathers: true,
    threads: 2,
    rangeSize: 100,
    rangeState: RangeState.memoryFor(100),
    fingerprint: "",
  };
  new RangeState(job.rangeState).wantsMoreRows = true;
  const wait = vi.spyOn(RangeState.prototype, "waitUntilPast").mockImplementation((range) => {
    if (range >= 0) throw new Error("both threads would wait");
  });
  onTestFinished(() => wait.mockRestore());
  const sent = [];
  const follower = new Follower(job, { postMessage: (message) => sent.push(message) });
  let asked = 0;
  const pipeline = {
    // Each part covers two ranges.
    handlers: [{ parts: { take: () => "part", wantsMoreRows: () => ++asked % 2 === 1 } }],
    notes: new Notes(),
    output: { buffer: { flush() {} } },
  };
  const readUntilSent = (count) => {
    const reader = {
      hasReadRows: true,
      canJump: true,
      readTo: 0,
      guessBorder: (offset) => offset,
      startRange() {},
      endRange: () => ({}),
      next: (end) => (sent.length === count ? "batch" : void (reader.offset = end)),
    };
    return follower.next(reader, { first: 0, last: 99 }, pipeline);
  };

  await readUntilSent(1);
  follower.giveUp();
  await readUntilSent(3);
  const [late, , early] = sent;
  expect([late.count, early.count, early.result.parts]).toEqual([2, 2, ["part"]]);
  expect(early.range).toBeLessThan(late.range);
});

import { expect, test } from "vitest";
import { isAnotherProcess } from "../../../src/io/in-place/process-list.js";

test("a process that started after the holder was last alive is not taken for the holder", () => {
  const started = Date.now() - 1000 * process.uptime();
  expect(isAnotherProcess(process.pid, started)).toBe(false);
  expect(isAnotherProcess(process.pid, started - 60_000)).toBe(true);
});

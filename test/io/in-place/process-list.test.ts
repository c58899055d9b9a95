import { expect, test } from "vitest";
import { isAnotherProcess } from "../../../src/io/in-place/process-list.js";

test("a process that started after the holder's last sign of life only has its number", () => {
  const started = Date.now() - 1000 * process.uptime();
  expect(isAnotherProcess(process.pid, started)).toBe(false);
  expect(isAnotherProcess(process.pid, started - 60_000)).toBe(true);
});

import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("names every short and long record by its physical line", async () => {
  const { exit, stderr } = await csvu(["check-rows"], 'a,b\n"1\n1",2\n3\n4,5\n6,7,\n8,9,x\n1,2\n');
  expect(exit).toBe(1);
  expect(stderr.match(/stdin:\d+/g)).toEqual(["stdin:4", "stdin:6", "stdin:7"]);
});

test("finds a fault far down, and -q leaves only the status", async () => {
  const good = `a,b\n${"1,2\n".repeat(100_000)}`;
  expect(await csvu(["check-rows"], good)).toEqual({ exit: 0, stdout: "", stderr: "" });
  expect(await csvu(["check-rows", "-q"], `${good}3\n`)).toEqual({ exit: 1, stdout: "", stderr: "" });
});

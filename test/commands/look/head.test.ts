import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

it.each([0, 2])("stops reading an endless input after %i rows", async (count) => {
  function* endless() {
    yield "a,b\n";
    for (;;) yield "1,2\n".repeat(1000);
  }
  const { stdout } = await csvu(["head", "-n", String(count)], endless());
  expect(stdout).toBe(`a,b\n${"1,2\n".repeat(count)}`);
});

it("does not mind a fault after the rows that it wants", async () => {
  const result = await csvu(["head", "-n", "2"], lines("a,b", "1,2", "3,4", "5,6", "7,8,9"));
  expect(result).toEqual({ exit: 0, stdout: lines("a,b", "1,2", "3,4"), stderr: "" });
});

it("groups by loose keys, and writes each row in its own spelling", async () => {
  const { stdout } = await csvu(["head", "-n", "2", "-g", "k", "--ignore-case"], lines("k,n", "a,1", "A,2", "a,3"));
  expect(stdout).toBe(lines("k,n", "a,1", "A,2"));
});

it("drops all later rows in place, also those that it never read", async () => {
  inFolder({ "a.csv": `a;b\r\n"1";2\r\n${"3;4\r\n".repeat(300_000)}` });
  await csvu(["head", "-n", "1", "--inplace", "a.csv"]);
  expect(readFileSync("a.csv", "utf8").slice(0, 100)).toBe('a;b\r\n"1";2\r\n');
});

it("does not wait for a sample of rows that it will not write", async () => {
  const row = `1,${"x".repeat(10_000)}`;
  async function* stalling() {
    yield lines("a,b", ...Array(20).fill(row));
    await new Promise(() => {});
  }
  const { stdout } = await csvu(["head", "-n", "1"], stalling());
  expect(stdout).toBe(lines("a,b", row));
});

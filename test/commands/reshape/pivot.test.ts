import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const pivot = (args, ...rows) => csvu(["pivot", "--column", "c", ...args.split(" ")], lines(...rows));

test("--fill is for cells with no row, not for empty ones", async () => {
  const { stdout } = await pivot("-f v --fill 0", "k,c,v", "a,x,", "b,k,1");
  expect(stdout).toBe(lines("k,x,k_2", "a,,0", "b,0,1"));
});

test("names both rows of one cell", async () => {
  const { exit, stderr } = await pivot("-f v -i", "k,c,v", "a,x,1", "b,x,2", "A,x,3");
  expect([exit, stderr]).toEqual([2, expect.stringMatching(/stdin:4: a second row for "A,x", after line 2; .*-a/)]);
});

test("a bare count groups by all other fields", async () => {
  expect((await pivot("-a count", "k,c", "a,x", "a,y", "a,x")).stdout).toBe(lines("k,x,y", "a,2,1"));
});

test("with no group fields there is one row, or none for no rows", async () => {
  expect((await pivot("-f v", "c,v", "x,1", "y,2")).stdout).toBe(lines("x,y", "1,2"));
  expect(await pivot("-f v", "c,v")).toEqual({ exit: 0, stdout: "", stderr: "" });
});

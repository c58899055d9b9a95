import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

test("keeps every row whose named key is empty", async () => {
  expect(await csvu(["uniq", "-f", "k"], "k,v\n,1\na,2\n,3\nb,4\na,5\n")).toEqual({
    exit: 0,
    stdout: "k,v\n,1\na,2\n,3\nb,4\n",
    stderr: "",
  });
});

test("counts each empty key as unique", async () => {
  expect(await csvu(["uniq", "-f", "k", "--unique", "--report"], "k,v\n,1\na,2\n,3\nb,4\na,5\n")).toEqual({
    exit: 0,
    stdout: "k,count\n,1\n,1\nb,1\n",
    stderr: "",
  });
});

test("drops repeats of a wholly empty row without -f", async () => {
  expect(await csvu(["uniq"], 'a,b\n"",\n"",\n')).toEqual({ exit: 0, stdout: 'a,b\n"",\n', stderr: "" });
});

test("gives count a name that is free", async () => {
  expect(await csvu(["uniq", "--report"], "count\n4\n4\n")).toEqual({
    exit: 0,
    stdout: "count,count_2\n4,2\n",
    stderr: "",
  });
});

test("keeps the bytes of unique rows in place", async () => {
  inFolder({ "t.csv": 'k;v\r\na;1\r\n"b";2\r\na;3\r\n' });
  expect(await csvu(["uniq", "-f", "k", "--unique", "--inplace", "t.csv"])).toMatchObject({ exit: 0 });
  expect(readFileSync("t.csv", "utf8")).toBe('k;v\r\n"b";2\r\n');
});

test("names the option that would match nearly equal keys", async () => {
  expect((await csvu(["uniq"], "k\nOslo\noslo\n")).stderr).toContain("--ignore-case");
});

test("counts the same when keys and rows spill", async () => {
  const keys = Array.from({ length: 5000 }, (_, index) => `k${index % 3000}`);
  const { stdout } = await csvu(["uniq", "--unique", "--memory", "1"], lines("k", ...keys));
  expect(stdout).toBe(lines("k", ...keys.slice(2000, 3000)));
});

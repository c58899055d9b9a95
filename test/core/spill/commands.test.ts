import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { allocationCount } from "../../../src/core/kernel/index.js";
import { TempFile } from "../../../src/core/spill/index.js";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

const table = (step) =>
  lines("k,n,v", ...Array.from({ length: 4000 }, (_, n) => `k${(n * step) % 5003},${n % 17},"${"é".repeat(40)},${n}"`));
const FILES = { "a.csv": table(7), "b.csv": table(11) };

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

it.each([
  "sort-rows a.csv --by-field -n",
  "sort-rows a.csv --key [$n,$k] -r",
  "sort-rows a.csv --by-code $a.n-$b.n",
  "sort-rows a.csv --key $n --by-code $b-$a",
  "transpose a.csv",
  "lookup-fields a.csv b.csv --lookup-fields k --fill-fields v,m:n",
  "setop --symdiff --compare-fields k a.csv b.csv",
  "setop --union -i a.csv b.csv",
  "join a.csv b.csv --on k --how full",
  "join a.csv b.csv --on n --how full --once",
  "diff a.csv b.csv",
])("%s spills, gives the same result and leaves nothing behind", async (command) => {
  const folder = inFolder(FILES);
  vi.stubEnv("TMPDIR", folder);
  const write = vi.spyOn(TempFile.prototype, "write");
  const inMemory = await csvu(command.split(" "));
  expect([inMemory.exit, write.mock.calls.length]).toEqual([command.startsWith("diff") ? 1 : 0, 0]);
  const pieces = allocationCount();
  expect(await csvu([...command.split(" "), "--memory", "16K"])).toEqual(inMemory);
  expect(write).toHaveBeenCalled();
  expect(readdirSync(folder)).toEqual(["a.csv", "b.csv"]);
  expect(allocationCount()).toBe(pieces);
});

it("names the remedies when the temporary folder cannot be used", async () => {
  const folder = inFolder(FILES);
  vi.stubEnv("TMPDIR", join(folder, "absent"));
  const { exit, stderr } = await csvu(["sort", "a.csv", "--by-field", "k", "--memory", "16K", "-o", "out.csv"]);
  expect(exit).toBe(2);
  expect(stderr).toMatch(/TMPDIR.*--memory/);
  expect(readdirSync(folder)).toEqual(["a.csv", "b.csv"]);
});

import * as fs from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder, startCsvu } from "../../helpers/csvu.js";
import { appeared, listing, read } from "../../helpers/files.js";

const INCREMENT = ["munge-field", "--field", "n", "-e", "$n + 1", "--inplace", "t.csv"];

/** An edit that holds the lock until its second table arrives on stdin. */
async function startHolder() {
  const holder = startCsvu(["setop", "--union", "t.csv", "-", "--inplace"]);
  await appeared(/csvu-lock.*new$/);
  return holder;
}

test("concurrent edits take turns, also through a link", async () => {
  inFolder({ "t.csv": "n\n0\n" });
  fs.symlinkSync("t.csv", "link.csv");
  const edits = Array.from(
    { length: 8 },
    (_, index) => startCsvu(INCREMENT.with(-1, index % 2 ? "t.csv" : "link.csv")).done,
  );
  for (const result of await Promise.all(edits)) expect(result).toMatchObject({ exit: 0, stderr: "" });
  expect([listing(), read("t.csv")]).toEqual([["link.csv", "t.csv"], "n\n8\n"]);
});

test("a killed holder's lock is taken over by those who wait", async () => {
  inFolder({ "t.csv": "n\n0\n" });
  const { child } = await startHolder();
  const waiting = [startCsvu(INCREMENT).done, csvu(INCREMENT)];
  child.kill("SIGKILL");
  expect(await Promise.all(waiting)).toMatchObject([{ exit: 0 }, { exit: 0 }]);
  expect([listing(), read("t.csv")]).toEqual([["t.csv"], "n\n2\n"]);
});

test.each(["SIGINT", "SIGTERM"])("%s leaves the file and no lock", async (signal) => {
  inFolder({ "t.csv": "n\n0\n" });
  const { child, done } = await startHolder();
  child.kill(signal);
  expect([(await done).signal, listing(), read("t.csv")]).toEqual([signal, ["t.csv"], "n\n0\n"]);
});

test.each([
  ["appends", () => fs.appendFileSync("t.csv", "7\n"), ["n\n0\n7\n"]],
  ["rewrites", () => fs.writeFileSync("t.csv", "n\n7\n"), ["n\n7\n"]],
  ["removes", () => fs.rmSync("t.csv"), []],
])("it is an error if another program %s the file meanwhile", async (_, change, contents) => {
  inFolder({ "t.csv": "n\n0\n" });
  const { child, done } = await startHolder();
  change();
  child.stdin.end("n\n1\n");
  expect(await done).toMatchObject({ exit: 2, stderr: expect.stringContaining("another program") });
  expect(listing().map(read)).toEqual(contents);
});

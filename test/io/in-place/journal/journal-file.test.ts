import { existsSync, readdirSync, statSync, chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, ROOT, csvu, inFolder, start, startCsvu } from "../../../helpers/csvu.js";
import { read } from "../../../helpers/files.js";

const OLD = "id,who\n1,first\n";
const append = (who) => [
  "append",
  "-q",
  "--inplace",
  "--autonumber",
  "id",
  "--journal",
  "j.log",
  "-f",
  `who=${who}`,
  "t.csv",
];
const setUp = (files = {}) => inFolder({ "t.csv": OLD, "old.csv": OLD, ...files });

function killedAt(step, env = {}) {
  const args = ["--require", join(ROOT, "test/io/in-place/journal/kill-at-step.cjs"), BIN, ...append("killed")];
  return start(process.execPath, args, { env: { KILL_AT: String(step), ...env } }).done;
}

async function expectReplays() {
  expect(await csvu(["replay", "old.csv", "j.log"])).toEqual({
    exit: 0,
    stdout: read("t.csv"),
    stderr: expect.not.stringContaining("warning"),
  });
}

test("fifty edits at once get fifty numbers, and a journal that replays", { timeout: 120_000 }, async () => {
  setUp();
  const runs = await Promise.all(Array.from({ length: 50 }, (_, index) => startCsvu(append(`w${index}`)).done));
  expect(runs.filter(({ exit }) => exit !== 0)).toEqual([]);
  const rows = read("t.csv")
    .split("\n")
    .slice(2, -1)
    .map((line) => line.split(","));
  expect(rows.map(([id]) => Number(id))).toEqual(Array.from({ length: 50 }, (_, index) => index + 2));
  expect(new Set(rows.map(([, who]) => who)).size).toBe(50);
  await expectReplays();
  expect(readdirSync(".").sort()).toEqual(["j.log", "old.csv", "t.csv"]);
});

test("after a kill at any step, replay and the next edit agree with the table", { timeout: 120_000 }, async () => {
  const states = new Set();
  for (let step = 1; ; step++) {
    setUp();
    await csvu(append("before"));
    const [table, journal] = [read("t.csv"), read("j.log")];
    const { exit, signal } = await killedAt(step);
    if (exit === 0) break;
    expect(signal).toBe("SIGKILL");
    expect([table, `${table}3,killed\n`]).toContain(read("t.csv"));
    const line = read("j.log") === journal ? "no" : read("j.log").endsWith("\n") ? "whole" : "torn";
    states.add(`${read("t.csv") === table ? "old" : "new"} table, ${line} line`);
    await expectReplays();
    expect(await csvu(append("after"))).toEqual({ exit: 0, stdout: "", stderr: "" });
    await expectReplays();
    expect(readdirSync(".").sort()).toEqual(["j.log", "old.csv", "t.csv"]);
  }
  expect([...states]).toEqual([
    "old table, no line",
    "old table, torn line",
    "old table, whole line",
    "new table, whole line",
  ]);
});

test("the recovery may be killed too", { timeout: 120_000 }, async () => {
  const BEFORE_THE_RENAME = 8;
  for (let step = 1, isRecovered = false; !isRecovered; step++) {
    setUp();
    await killedAt(BEFORE_THE_RENAME);
    expect([read("t.csv"), read("j.log")]).toEqual([OLD, expect.stringMatching(/killed.*\n$/)]);
    const marker = readdirSync(".").find((name) => name.includes("pending"));
    const marked = read(marker);
    expect((await killedAt(step, { KILL_FROM_START: "1" })).signal).toBe("SIGKILL");
    isRecovered = !existsSync(marker) || read(marker) !== marked;
    await expectReplays();
    await csvu(append("after"));
    expect(read("t.csv")).toBe(`${OLD}2,after\n`);
    await expectReplays();
  }
});

test.each([
  ["a torn last line", -20, 2],
  ["a last line without its end", -1, 3],
])("goes on from a copy with %s", async (_, cut, id) => {
  setUp();
  await csvu(append("a"));
  setUp({ "j.log": read("j.log").slice(0, cut) });
  expect((await csvu(["replay", "--inplace", "t.csv", "j.log"])).exit).toBe(0);
  await csvu(append("b"));
  expect(read("t.csv")).toContain(`${id},b\n`);
  await expectReplays();
});

test.each([
  [["--journal", "t.csv"], "the table itself"],
  [["--journal", "old.csv"], "this is not a journal"],
  [["--journal", "none/j.log"], "cannot write the journal"],
  [["--journal", "j.log", "old.csv"], "one table"],
  [["--journal", "j.log", "--escape-formulas"], "formulas"],
  [["--journal", "j.log", "then", "head"], "chain"],
  [["--journal", "j.log", "-b", "/nowhere"], "backup"],
])("%j changes no file", async (args, cause) => {
  setUp();
  const result = await csvu(["delete", "--all", "--inplace", "t.csv", ...args]);
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringContaining(cause) });
  expect([read("t.csv"), read("old.csv"), existsSync("j.log")]).toEqual([OLD, OLD, false]);
});

test("a private table gets a private journal", async () => {
  setUp();
  chmodSync("t.csv", 0o600);
  await csvu(append("a"));
  expect(statSync("j.log").mode & 0o777).toBe(0o600);
});

import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lockFile } from "../../src/io/in-place/lock.js";
import { csvu, csvuBytes, inFolder, lines } from "../helpers/csvu.js";
import { read } from "../helpers/files.js";

const DRY = ["--inplace", "--dry-run"];
const patch = (input) => execFileSync("patch", ["-s", "-p0", "--binary", "--fuzz=0"], { input });

const cell = fc.constantFrom("a", "b", "é", '"b"', '"x\ny"', "-- c", "\\");
const text = fc
  .tuple(fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 30, size: "max" }), fc.constantFrom("\n", "\r\n"))
  .chain(([rows, end]) =>
    fc
      .tuple(fc.constantFrom("", "\uFEFF"), fc.constantFrom("", end))
      .map(([bom, last]) => bom + ["k,v", ...rows].join(end) + last),
  );
const edit = fc.constantFrom(
  ["set", "--data-row", "1", "-f", "v=new"],
  ["munge-field", "-f", "v", "-e", '$k === "a" ? "z" : $_'],
  ["grep", "-e", '$k !== "a"'],
  ["append", "-f", "k=a"],
  ["sort-rows", "--by-field", "v"],
  ["select-fields", "-f", "v"],
  ["convert", "--output-crlf", "--output-bom"],
);

test("patch turns the diff of any edit into the bytes that the edit writes", async () => {
  inFolder();
  const property = fc.asyncProperty(text, edit, fc.constantFrom("t.csv", 'a "b" é.csv'), async (old, args, name) => {
    for (const path of [name, "real.csv"]) writeFileSync(path, old);
    const shown = await csvuBytes([...args, name, ...DRY]);
    expect([shown.exit, (await csvu([...args, "real.csv", "--inplace"])).exit, read(name)]).toEqual([0, 0, old]);
    if (shown.stdout.length > 0) patch(shown.stdout);
    expect(read(name)).toBe(read("real.csv"));
  });
  await fc.assert(property, { seed: 1, numRuns: 16 });
});

test("the diff finds its way back after more removed rows than it compares at once", async () => {
  const rows = Array.from({ length: 150_000 }, (_, n) => `${n}\n`);
  inFolder({ "t.csv": `n\n${rows.join("")}` });
  const { stdout } = await csvu(["grep", "-e", "$n < 10 || $n >= 80010", "t.csv", ...DRY]);
  expect(stdout.match(/^[@+].*/gm)).toEqual(["+++ t.csv", "@@ -9,80006 +9,6 @@"]);
  patch(stdout);
  expect(read("t.csv") === `n\n${[...rows.slice(0, 10), ...rows.slice(80_010)].join("")}`).toBe(true);
});

test("a dry run waits for no lock, and writes no backup or journal", async () => {
  inFolder({ "t.csv": lines("n", "1") });
  const lock = await lockFile("t.csv", "t.csv");
  const { stdout, stderr } = await csvu(["set", "--all", "-f", "n=2", "t.csv", "-b", ".bak", "--journal", "j", ...DRY]);
  lock.release();
  expect(stdout).toBe(lines("--- t.csv", "+++ t.csv", "@@ -1,2 +1,2 @@", " n", "-1", "+2"));
  expect(stderr).toContain("would also write t.csv.bak and j");
  expect(readdirSync(".")).toEqual(["t.csv"]);
});

test("a compressed file in another encoding is shown as its text", async () => {
  const stored = gzipSync(Buffer.from("\uFEFFn\né\n", "utf16le"));
  inFolder({ "t.csv.gz": stored });
  expect((await csvu(["set", "--all", "-f", "n=ü", "t.csv.gz", ...DRY])).stdout).toContain("@@\n n\n-é\n+ü\n");
  expect(readFileSync("t.csv.gz")).toEqual(stored);
});

test("on a terminal the diff is coloured, and a cell's control characters are escaped", async () => {
  inFolder({ "t.csv": lines("n", "\x1b[2J") });
  const shown = async (color) =>
    (await csvu(["set", "--all", "-f", "n=2", "t.csv", ...DRY], "", { terminal: { columns: 80, color } })).stdout;
  expect(await shown(true)).toContain("\x1b[31m-\\x1b[2J\x1b[0m\n\x1b[32m+2\x1b[0m\n");
  expect(await shown(false)).not.toContain("\x1b");
});

test.each([
  [["convert", "-o", "new.csv.gz"], lines("new.csv.gz")],
  [["split", "-l", "1", "--prefix", "a/b/"], lines("a/b/aa", "a/b/ab")],
  [["split", "-l", "2", "-o", "list.txt"], lines("xaa", "list.txt")],
  [["head", "-n", "1"], lines("n", "1")],
])("%j prints what it would write, and leaves nothing", async (args, stdout) => {
  inFolder({ "t.csv": lines("n", "1", "2") });
  expect(await csvu([...args, "t.csv", "--dry-run"])).toEqual({ exit: 0, stdout, stderr: "" });
  expect(readdirSync(".")).toEqual(["t.csv"]);
});

test.each(["t.csv", "missing/new.csv"])("-o %s is refused as in a real run", async (path) => {
  inFolder({ "t.csv": lines("n", "1") });
  const refusal = await csvu(["convert", "-o", path], "n\n");
  expect(refusal.exit).toBe(2);
  expect(await csvu(["convert", "-o", path, "--dry-run"], "n\n")).toEqual(refusal);
});

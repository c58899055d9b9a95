// Every command that takes any number of inputs, with more of them than could be open at once.
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { CATALOG } from "../../src/cli/catalog.js";
import { BIN, csvu, inFolder, lines, start } from "../helpers/csvu.js";
import { serve } from "../helpers/server.js";

const COUNT = 2000;
const numbers = (count) => Array.from({ length: count }, (_, n) => n);
const tables = (count) => Object.fromEntries(numbers(count).map((n) => [`t${n}.csv`, `id,n\nk${n},1\n`]));
/** More than the descriptors, but not all, as DuckDB takes over 10 ms to make a table. */
const someTables = numbers(150).map((n) => `from t${n}`);

/** For each command, its arguments and how many rows they give. */
const RUNS = {
  concat: [
    [[], COUNT],
    [["--overlay"], 1],
  ],
  "mix-formulas": [[[], COUNT]],
  setop: [[["--union"], COUNT]],
  sql: [[[someTables.join(" union all ")], someTables.length]],
};

test("2,000 inputs give a result with 128 descriptors", { timeout: 120_000 }, async () => {
  const commands = await Promise.all(CATALOG.map(async (entry) => (await entry.load()).default));
  const files = tables(COUNT);
  inFolder(files);
  for (const { name } of commands.filter(({ inputs }) => inputs?.at(-1)?.endsWith("..."))) {
    expect(RUNS).toHaveProperty([name]);
    for (const [args, rows] of RUNS[name]) {
      const command = [process.execPath, BIN, name, ...args, ...Object.keys(files), "then", "count"];
      const { done } = start("sh", ["-c", 'ulimit -n 128; exec "$@"', "sh", ...command]);
      expect(await done, name).toMatchObject({ exit: 0, stdout: `${rows}\n` });
    }
  }
});

test("stdin and a URL among many inputs are read once, and each note comes once", async () => {
  const files = tables(12);
  inFolder({ ...files, "late.csv": "id,n\n,\nlate,1\n", "empty.csv": "", "z.jsonl": '{"id":"json"}\n' });
  let requests = 0;
  const url = await serve((_, response) => response.end(gzipSync(`n;id\n${++requests};url\n`)));
  const args = [...Object.keys(files), "-", url, "empty.csv", "late.csv", "z.jsonl"];
  const { stdout, stderr } = await csvu(["concat", ...args], "id,n\npipe,1\n");
  expect(stdout).toBe(lines("id,n", ...numbers(12).map((n) => `k${n},1`), "pipe,1", "url,1", "late,1", "json,"));
  expect(stderr).toMatch(/^csvu concat: late.csv:2: note: [^\n(]*(\(,+\))?[^\n(]*\n$/);
});

test.each([
  ["n,id\nk11,1\n", "the header changed"],
  ["id,n\n", "became shorter"],
])("a file that becomes %j before its turn is an error", async (text, message) => {
  const files = tables(12);
  inFolder(files);
  const url = await serve((_, response) => {
    writeFileSync("t11.csv", text);
    response.end("id,n\n");
  });
  expect(await csvu(["concat", ...Object.keys(files), url])).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining(message),
  });
});

test("a late input settles its decimal mark on its own first rows", async () => {
  const files = tables(9);
  inFolder({ ...files, "late.csv": "id;n\nx;1,250\ny;0,5\n" });
  expect((await csvu(["mix-formulas", ...Object.keys(files), "late.csv"])).stdout).toContain("x,0.125\n");
});

test.each([[[]], [["--memory", "1K"]]])("many tables of unequal length lie side by side %j", async (extra) => {
  const column = (n) => numbers(n % 4 === 0 ? 1 + (n >> 3) : 1).map((row) => `${n}.${row}`);
  const all = numbers(40);
  inFolder(Object.fromEntries(all.map((n) => [`${n}.csv`, lines(`c${n}`, ...column(n))])));
  const rows = numbers(5).map((row) => all.map((n) => column(n)[row] ?? "").join());
  const { stdout } = await csvu(["concat", "--overlay", ...extra, ...all.map((n) => `${n}.csv`)]);
  expect(stdout).toBe(lines(all.map((n) => `c${n}`).join(), ...rows));
});

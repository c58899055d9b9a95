import { cpSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ROOT, csvu, inFolder, lines } from "../../helpers/csvu.js";
import { read } from "../../helpers/files.js";

const inFixture = () => cpSync(join(ROOT, "fixtures/journal-v1"), inFolder(), { recursive: true });
const entry = (members) =>
  JSON.stringify({ time: "2025-03-01T09:00:00Z", command: "set", rows: 1, changes: [], ...members });

test("replays a stored journal of version 1", async () => {
  inFixture();
  await csvu(["replay", "--inplace", "before.csv", "edits.log"]);
  expect(read("before.csv")).toBe(read("after.csv"));
});

test.each([
  ["2025-03-01T08:59:59Z", "0 edits"],
  ["2025-03-01T10:00:00+01:00", "1 edit"],
  ["2025-03-01", "2 edits"],
])("--until %s replays %s", async (until, count) => {
  inFixture();
  expect((await csvu(["replay", "before.csv", "edits.log", "--until", until])).stderr).toContain(`${count} replayed`);
});

test.each([
  [entry({ version: 2, changes: [{ other: "shape" }] }), 'version "2"'],
  [entry({ rows: 2 }), "made on 2 rows, not 1"],
  [entry({ changes: [{ at: 1, old: { a: "y" }, new: null }] }), 'has "x" in "a", not "y"'],
  [entry({ changes: [{ at: 3, old: null, new: { a: "y" } }] }), "past the end"],
  [entry({ changes: [{ at: 1, old: null, new: { a: "y", b: "z" } }] }), 'no field "b"'],
  [entry({ changes: [{ at: 1, old: null, new: { a: 1 } }] }), "rows of strings"],
  [entry({ changes: Array(2).fill({ at: 1, old: { a: "x" }, new: null }) }), "changed twice"],
  [entry({}).slice(0, -3), "not a JSON object"],
])("refuses %s", async (line, cause) => {
  inFolder({ "j.log": lines(entry({}), line) });
  const result = await csvu(["replay", "j.log"], "a\nx\n");
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining("j.log:2: ") });
  expect(result.stderr).toContain(cause);
});

test("writes and replays a long line with no memory to spare", async () => {
  const table = `n,n,__proto__\n${Array.from({ length: 5000 }, (_, n) => `${n},é\\{,x\n`).join("")}`;
  inFolder({ "t.csv": table, "old.csv": table });
  await csvu(["set", "--all", "-f", "2=new", "--inplace", "--journal", "j.jsonl", "--memory", "1", "t.csv"]);
  expect(JSON.parse(read("j.jsonl")).changes).toHaveLength(5000);
  expect((await csvu(["replay", "--memory", "1", "--input-sep-char", ",", "old.csv", "j.jsonl"])).stdout).toBe(
    read("t.csv"),
  );
});

test("any series of edits replays to the same table", { timeout: 60_000 }, async () => {
  const number = fc.integer({ min: 1, max: 5 }).map(String);
  const cell = fc.constantFrom("v=", "v=a", 'v="}]\\', "v=x\ny", "v=😀,");
  const edit = fc.oneof(
    fc.tuple(number, cell).map(([n, v]) => ["set", "--data-row", n, "-f", v]),
    fc.tuple(number, number).map(([a, b]) => ["delete", "--data-row", a, "--data-row", b]),
    fc
      .tuple(number, fc.constantFrom("0", "2"), cell)
      .map(([n, count, v]) => ["append", "--at", n, "--replace", count, "-f", v]),
    fc.tuple(number, cell).map(([n, v]) => ["upsert", "--on", "id", "-f", `id=${n}`, "-f", v]),
  );
  const table = "id,v\n1,a\n2,b\n3,c\n4,d\n";
  const property = fc.asyncProperty(fc.array(edit, { minLength: 4, maxLength: 8 }), async (edits) => {
    inFolder({ "t.csv": table, "j.log": "" });
    for (const args of edits) await csvu([...args, "--inplace", "--journal", "j.log", "t.csv"]);
    const [replayed, edited] = [await csvu(["replay", "j.log"], table), await csvu(["convert", "t.csv"])];
    expect(replayed).toMatchObject({ exit: 0, stdout: edited.stdout });
  });
  await fc.assert(property, { seed: 7, numRuns: 15 });
});

import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ROOT, csvu, inFolder, lines } from "../../helpers/csvu.js";
import { read } from "../../helpers/files.js";

const edit = (...args) => csvu([...args, "t.csv", "--inplace", "--journal", "edits.log"]);

const key = fc.constantFrom("a", "b", "c");
const anyEdit = fc.oneof(
  fc.tuple(key, key).map(([k, v]) => ["set", "--where", `k=${k}`, "-f", `v=${v},${v}`]),
  key.map((k) => ["delete", "--where", `k=${k}`]),
  key.map((k) => ["append", "-f", `k=${k}`, "-f", "v=new"]),
  fc.integer({ min: 1, max: 3 }),
);

test("any run of edits and undos goes back through the same tables, and replays", async () => {
  inFolder();
  const steps = fc.array(anyEdit, { minLength: 4, maxLength: 8 });
  const property = fc.asyncProperty(fc.array(key, { minLength: 3 }), steps, async (keys, steps) => {
    const states = [lines("k,v", ...keys.map((k, n) => (n % 3 === 1 ? `"${k}",v${n}` : `${k},v${n}`)))];
    for (const path of ["t.csv", "first.csv"]) writeFileSync(path, states[0]);
    writeFileSync("edits.log", "");
    for (const step of [...steps, Infinity]) {
      if (Array.isArray(step)) {
        await edit(...step);
        if (read("t.csv") !== states.at(-1)) states.push(read("t.csv"));
      } else if (states.length > 1) {
        const { length } = states.splice(Math.max(1, states.length - step));
        expect((await edit("undo", "-n", `${length}`)).exit).toBe(0);
        expect(read("t.csv")).toBe(states.at(-1));
      }
    }
    expect((await csvu(["replay", "first.csv", "edits.log"])).stdout).toBe((await csvu(["convert", "t.csv"])).stdout);
  });
  await fc.assert(property, { seed: 1, numRuns: 8 });
});

test("undoes a stored journal of version 1", async () => {
  cpSync(join(ROOT, "fixtures/journal-v1"), inFolder(), { recursive: true });
  const count = read("edits.log").trim().split("\n").length;
  const { stdout } = await csvu(["undo", "after.csv", "--journal", "edits.log", "-n", `${count}`]);
  expect(stdout).toBe((await csvu(["convert", "before.csv"])).stdout);
});

test("edits that cancel each other out count as undone", async () => {
  inFolder({ "t.csv": lines("n", "1") });
  for (const n of [2, 1]) await edit("set", "--all", "-f", `n=${n}`);
  expect((await edit("undo", "-n", "3")).stderr).toContain("only 2 edits can be undone");
  expect((await edit("undo", "-n", "2")).exit).toBe(0);
  expect((await edit("undo")).stderr).toContain("no edit is left to undo");
});

test.each([
  ["a sort", lines("n", "2", "3"), 'data row 1 has "2"'],
  ["a renamed field", lines("m", "3", "2"), 'no field "m"'],
  ["a new row", lines("n", "3", "2", "4"), "the edit left 2 rows, not 3"],
])("refuses after %s that the journal lacks", async (_, changed, cause) => {
  inFolder({ "t.csv": lines("n", "1", "2") });
  await edit("set", "--where", "n=1", "-f", "n=3");
  writeFileSync("t.csv", changed);
  const journal = read("edits.log");
  expect(await edit("undo")).toMatchObject({ exit: 2, stderr: expect.stringContaining(cause) });
  expect([read("t.csv"), read("edits.log")]).toEqual([changed, journal]);
});

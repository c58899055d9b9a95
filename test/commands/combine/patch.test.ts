import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";
import { read } from "../../helpers/files.js";

function patch(input, changes, ...args) {
  inFolder({ "in.csv": input, "changes.csv": lines("op,k,field,old,new", ...changes) });
  return csvu(["patch", "in.csv", "changes.csv", ...args]);
}

function version(random) {
  const shuffled = (items) =>
    items
      .map((item) => [random.below(99), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const columns = shuffled(["k", "old", ...["a", "A", "2", "field", "x y"].filter(() => !random.oneIn(3))]);
  const cell = () => random.pick(["", "", "1", "1.0", "é", 'a "b", c', "two\nlines", " "]);
  const keys = ["", "1", "12"].flatMap((k) => ["", "2", "22"].map((old) => ({ k, old })));
  const rows = shuffled(keys.filter(() => !random.oneIn(3))).map((key) => columns.map((name) => key[name] ?? cell()));
  return stringify([columns, ...rows], { quoted: true, quoted_empty: true });
}

function upToOrder(text) {
  const [names, ...rows] = parse(text);
  return [names.toSorted(), rows.map((row) => JSON.stringify(row.map((cell, at) => [names[at], cell]).sort())).sort()];
}

test("patch of diff gives NEW, up to order", async () => {
  const random = new SeededRandom("patch");
  for (let round = 0; round < 100; round++) {
    const [before, after] = [version(random), version(random)];
    const memory = ["--memory", random.pick(["1", "1G"])];
    inFolder({ "old.csv": before, "new.csv": after });
    const changes = await csvu(["diff", "old.csv", "new.csv", "--on", "k", "--on", "old", ...memory]);
    const { stdout, stderr } = await csvu(["patch", "old.csv", "-", ...memory], changes.stdout);
    expect(stderr).toBe("");
    expect(upToOrder(stdout)).toEqual(upToOrder(after));
  }
});

test.each([
  ["repeated and empty names", "k,,v,v\n1,a,b,c\n", "k,,v,v\n1,x,b,y\n2,z,,\n", []],
  ["no header", "1,a\n2,b\n", "1,x\n3,c\n", ["--no-header"]],
])("undoes a diff of tables with %s", async (_, before, after, args) => {
  inFolder({ "old.csv": before, "new.csv": after });
  const changes = await csvu(["diff", "old.csv", "new.csv", ...args]);
  expect((await csvu(["patch", "old.csv", "-", ...args], changes.stdout)).stdout).toBe(after);
});

test("gives the same with a tiny --memory, when a row's lines lie far apart on disk", async () => {
  const keys = Array.from({ length: 3000 }, (_, n) => `key${n}`);
  const changes = ["a", "b"].flatMap((field) => keys.map((key) => `added,${key},${field},,${field.repeat(60)}`));
  const { stdout } = await patch("k,a,b\n", changes, "--memory", "1");
  expect(stdout).toBe(lines("k,a,b", ...keys.map((key) => `${key},${"a".repeat(60)},${"b".repeat(60)}`)));
});

test("in place, touches only the records that change", async () => {
  const changes = ["changed,2,v,b,B", "removed,3,v,c,", "added,5,v,,e;f"];
  await patch('\ufeffk;v\r\n"1";a\r\n\r\n2;"b"\r\n3;c\r\n4;"d"\r\n', changes, "--inplace");
  expect(read("in.csv")).toBe('\ufeffk;v\r\n"1";a\r\n\r\n2;"B"\r\n4;"d"\r\n5;"e;f"\r\n');
});

test.each([
  [["changed,1,v,x,y"], 'changes.csv:2: conflict at key "1", field "v": the cell is "a", not "x"'],
  [["removed,1,v,x,"], 'key "1", field "v": the cell is "a"'],
  [["changed,9,v,a,b"], 'key "9", field "v": the row is absent'],
  [["removed,9,,,"], 'key "9": the row is absent'],
  [["added,1,v,,a"], 'key "1", field "v": the row is already there'],
  [["changed,1,w,,b"], 'key "1", field "w": the field is absent'],
  [["changed,1,k,1,2"], "the field is in the key"],
  [["changed,2,v,b,c"], 'in.csv:4: the key "2" is repeated'],
  [["field-added,,v,,"], 'the field "v" is already there'],
  [["field-removed,,w,,"], 'the field "w" is absent'],
  [["field-removed,,k,,"], 'the field "k" is in the key'],
  [["removed,1,,,", "added,1,,,"], "is both removed and added"],
  [["moved,1,v,a,b"], '"moved" is not a valid op'],
])("refuses %j", async (changes, message) => {
  const result = await patch("k,v\n1,a\n2,b\n2,b\n", changes);
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("writes nothing of a large table when the last change conflicts", async () => {
  const input = lines("k,v", ...Array.from({ length: 30_000 }, (_, n) => `${n},${"x".repeat(100)}`));
  expect(await patch(input, ["removed,none,,,"])).toMatchObject({ exit: 2, stdout: "" });
});

test("names the option for a key that nearly matches", async () => {
  expect((await patch("k,v\nab,1\n", ["changed,AB,v,1,2"])).stderr).toContain("--ignore-case");
  expect((await patch("k,v\nab,1\n", ["added,AB,v,,2"])).stderr).toContain("--ignore-case");
  expect((await patch("k,v\nab,1\n", ["changed,AB,v,1,2"], "--ignore-case")).stdout).toBe("k,v\nab,2\n");
});

test("says so when CHANGES is not a diff", async () => {
  inFolder({ "in.csv": "k,v\n1,a\n" });
  expect((await csvu(["patch", "in.csv", "in.csv"])).stderr).toContain("give what csvu diff wrote");
});

test("--skip-applied passes over changes that are there, but not over a different row of the same key", async () => {
  const table = lines("k,a,b", "1,y,", "3,z,w");
  const changes = ["field-added,,b,,", "field-removed,,c,,", "changed,1,a,x,y", "removed,2,a,x,", "added,3,a,,z"];
  const same = await patch(table, [...changes, "added,3,b,,w"], "--skip-applied");
  expect(same).toEqual({ exit: 0, stdout: table, stderr: "" });
  expect((await patch(table, changes, "--skip-applied")).stderr).toContain("the row is already there");
});

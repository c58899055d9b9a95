import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../helpers/csvu.js";

const run = (line: string) => csvu(line.split(" "));
const folder = () => Object.fromEntries(readdirSync(".").map((name) => [name, readFileSync(name, "utf8")]));

const FILES = {
  "a.csv": lines("host,ram", "a,8", "b,8", "c,4"),
  "b.csv": lines("host;ram", "a;2", "d;x"),
  "s.json": '{"fields": [{"name": "host"}, {"name": "ram", "type": "integer"}], "primaryKey": "host"}',
};

test.each([
  ["delete --where ram=8 --journal log", 2],
  ["set --all -f ram=8", 3],
  ["append -f host=d", 1],
  ["upsert --on host -f host=c -f ram=5", 1],
  ["head -n 1", 2],
  ["sort-rows --by-field ram", 0],
  ["set --where host=a -f ram=1 then set --data-row 1-2 -f ram=2", 2],
])("%s touches %i rows, and any other --expect leaves no trace", async (edit, rows) => {
  inFolder(FILES);
  const [first, ...rest] = edit.split(" ");
  const line = (range: string) => `${first} a.csv --inplace -b .bak --expect ${range} ${rest.join(" ")}`;
  const refused = await run(line(`${rows + 1}-`));
  expect(refused).toMatchObject({ exit: 1, stderr: expect.stringContaining(`a.csv: the edit touches ${rows} row`) });
  expect(folder()).toEqual(FILES);
  expect((await run(line(String(rows)))).exit).toBe(0);
  expect(folder()["a.csv"]).not.toBe(FILES["a.csv"]);
});

test.each(["--expect 2", "--schema s.json"])("if a later file fails %s, no file changes", async (condition) => {
  inFolder(FILES);
  expect((await run(`delete --where ram=8 ${condition} --inplace -b .bak a.csv b.csv`)).exit).toBe(1);
  expect(folder()).toEqual(FILES);
});

test("several files that all pass are all edited", async () => {
  inFolder(FILES);
  await run("delete --data-row 2 --expect 1 --schema s.json --inplace b.csv a.csv");
  expect(folder()).toEqual({ ...FILES, "a.csv": lines("host,ram", "a,8", "c,4"), "b.csv": lines("host;ram", "a;2") });
});

test.each(["convert", "convert -o out.json", "convert --to table", "split -l 1", "count"])(
  "%s writes nothing that fails --schema",
  async (command) => {
    inFolder(FILES);
    const { exit, stdout, stderr } = await run(`${command} --schema s.json b.csv`);
    expect([exit, stdout]).toEqual([1, ""]);
    expect(stderr).toContain('b.csv:3: "x" in "ram" breaks the rule type');
    expect(folder()).toEqual(FILES);
    expect((await run(`${command} --schema s.json a.csv`)).exit).toBe(0);
  },
);

test("stdout gets no row of a long result whose last row fails", async () => {
  const rows = Array.from({ length: 3000 }, (_, at) => `${"h".repeat(200)}${at},1`);
  inFolder({ ...FILES, "good.csv": lines("host,ram", ...rows), "bad.csv": lines("host,ram", ...rows, rows[0]!) });
  expect(await run("convert --schema s.json bad.csv")).toMatchObject({ exit: 1, stdout: "" });
  expect((await run("convert --schema s.json good.csv")).stdout).toBe(lines("host,ram", ...rows));
});

test.each(["5-2", "-1", "one", "1,2"])("--expect %s is an error", async (range) => {
  inFolder(FILES);
  expect((await run(`delete --all --expect=${range} --inplace a.csv`)).exit).toBe(2);
});

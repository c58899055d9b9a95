import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";
import { SeededRandom } from "../../../helpers/seeded-random.js";
import { convertFrom } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

test.each(["", "NULL", "\\N"])("--null %j tells null from any text, both ways", async (nullText) => {
  const random = new SeededRandom(nullText);
  for (const names of [["a"], ["a", "b"], ["a", "b", "c"]]) {
    const rows = Array.from({ length: 40 }, () => names.map(() => random.pick([null, "", "NULL", "\\N", "x"])));
    const spelled = rows.map((cells) => cells.map((cell) => (cell === null ? nullText : `"${cell}"`)).join(","));
    const again = await csvu(["convert", "--null", nullText], `${[names.join(","), ...spelled].join("\n")}\n`);
    const json = await convertFrom("csv", again.stdout, "--null", nullText, "--json");
    expect(JSON.parse(json.stdout).map(Object.values)).toEqual(rows);
  }
});

test("padding is null, and an empty string stays one among numbers", async () => {
  const csv = 'a,b\n1,2\n3\n4,""\n';
  expect((await convertFrom("csv", csv, "--null", "NULL")).stdout).toBe("a,b\n1,2\n3,NULL\n4,\n");
  expect((await convertFrom("csv", csv, "--null", "NULL", "--to", "jsonl")).stdout).toBe(
    '{"a":1,"b":2}\n{"a":3,"b":null}\n{"a":4,"b":""}\n',
  );
  expect((await convertFrom("csv", csv, "--null", "", "--to", "sql")).stdout).toMatch(/\(3, NULL\);\n.*\(4, ''\);\n$/);
});

test("in place, nulls stay bare whatever the quoting", async () => {
  inFolder({ "t.csv": 'a,b\nNULL,"NULL"\nx,\n' });
  await csvu(["convert", "--null", "NULL", "--inplace", "--output-always-quote", "t.csv"]);
  expect(readFileSync("t.csv", "utf8")).toBe('"a","b"\nNULL,"NULL"\n"x",""\n');
});

test("refuses what could not be read back", async () => {
  expect(await convertFrom("csv", 'a\n"-"\n', "--null", "-", "--output-tsv")).toEqual(refused("read back as null"));
  expect(await convertFrom("csv", "a\n", "--null", "a,b")).toEqual(refused("cannot be written without quotes"));
  expect(await csvu(["head", "--null", ""], "a\n")).toEqual(refused("only to convert and sql"));
});

test("--output-comment marks each of its lines, and no row looks like one", async () => {
  const written = await convertFrom("csv", "a,b\n#1,2\n", "--output-comment", "one\ntwo");
  expect(written).toEqual(printed('# one\n# two\na,b\n"#1",2\n'));
  expect(await convertFrom("csv", written.stdout, "--comment-char", "#")).toEqual(printed("a,b\n#1,2\n"));
  expect(await convertFrom("csv", "a\n", "--output-comment", "x", "--json")).toEqual(refused("does not apply"));
});

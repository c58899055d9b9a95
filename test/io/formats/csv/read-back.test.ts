import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, it } from "vitest";
import { csvu } from "../../../helpers/csvu.js";

const WORDS = [
  "a",
  "b",
  "name",
  "Date",
  "Amount",
  "Start Date",
  "Account: 12345678",
  "Report for May",
  "é",
  "",
  "",
  "",
];
const VALUES = ["1", "-4.50", "1,200.00", "2,5", "$3", "2021", "2024-01-01", "13/01/2024", "Jan 5, 2024", "10:30"];
const LABELS = ["kg", "(EUR)", "%", "How old are you?", '{"id":"a"}', "yyyy-mm-dd"];
const SEPARATED = [
  "a;b",
  "a;b;c",
  "1;2;3",
  "a\tb",
  "a|b",
  "a~b",
  "x~y~1",
  "a,b",
  "a, b",
  ",",
  ";",
  "'a",
  "b'",
  "'a,b'",
];
const ODD = [
  " ",
  " a",
  "a ",
  "\t",
  '"',
  '\\"',
  "\\",
  "a\nb",
  "\n",
  "\r",
  "\0",
  "\0a",
  "a\0",
  "\ufeff",
  "\ufeffa",
  "\x1a",
];
const MARKUP = ["sep=;", "sep=,", "```", "```csv", "# a", "<html>", "<?xml a", '[{"a":1}]', "<<<<<<< a", "%PDF-1"];
const KINDS = [WORDS, VALUES, LABELS, SEPARATED, ODD, MARKUP];

/** Each row draws on one or two kinds of cell, so that rows look like headers, labels, titles and data. */
const tables = fc.integer({ min: 1, max: 4 }).chain((width) => {
  const row = fc
    .tuple(fc.constantFrom(...KINDS, WORDS, VALUES, VALUES), fc.constantFrom([], [], [""], WORDS, VALUES))
    .chain((kinds) => fc.array(fc.constantFrom(...kinds.flat()), { minLength: width, maxLength: width }));
  return fc
    .tuple(row, fc.array(fc.option(row, { freq: 10 }), { maxLength: 6 }))
    .map(([names, rows]) => [names, ...rows.map((cells) => cells ?? names)]);
});

async function written(table: string[][], ...options: string[]) {
  const input = stringify(table, { quoted: true, quoted_empty: true });
  const { stdout, stderr } = await csvu(["csv", "--strict", "--encoding", "utf-8", ...options], input);
  expect(stderr).toBe("");
  return stdout;
}

async function expectReadBack(table: string[][], ...options: string[]) {
  const text = await written(table, ...options);
  const { stdout, stderr } = await csvu(["csv", "--output-always-quote"], text);
  if (/footer|totals/.test(stderr)) return;
  const found = parse(stdout, { skip_empty_lines: true, record_delimiter: "\n" });
  expect({ text, stderr, table: found }).toEqual({ text, stderr: "", table });
}

it("reads its own output back as the same table, with no message", async () => {
  const options = fc.constantFrom([], [], [], ["--output-crlf"], ["--output-sep-char", ";"]);
  const property = fc.asyncProperty(tables, options, (table, given) => expectReadBack(table, ...given));
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

it.each([
  ["years as names", "country,2021,2022\nPeru,1,2\n"],
  ["a year as the only name", "2022\n19.75\n"],
  ["text alone", "name,town\nAnn,Ely\nBo,Rye\n"],
  ["other separators in cells", "id,tags\n1,a;b\n2,c|d\n"],
  ["a nameless first field", ",a\nx,1\n"],
  ["a list", "path\n~/notes\n"],
  ["a header alone", "a,b\n"],
])("adds no quotes for %s", async (_, text) => {
  expect(await written(parse(text))).toBe(text);
});

it.each([
  ["name,,\na,x,z\nb,y,w\n", '"name","",""\na,x,z\nb,y,w\n'],
  ["2024-01-01,5.00\n2024-01-02,7.00\n", '"2024-01-01","5.00"\n2024-01-02,7.00\n'],
  ["a, b\n1, 2\n", '"a"," b"\n1, 2\n'],
  ["a,b\n1,2\na,b\n3,4\n", 'a,b\n1,2\n"a",b\n3,4\n'],
])("writes %j as %j", async (text, expected) => {
  expect(await written(parse(text))).toBe(expected);
});

it("marks the header of a long table, and quotes its repeat far down", async () => {
  const names = ["2024-01-01", "5.00"];
  const rows = Array.from({ length: 12_000 }, (_, index) => ["2024-01-02", `${index}.50`]);
  await expectReadBack([names, ...rows, names, rows[0]]);
  await expectReadBack([["day", "paid"], ...rows, ["day", "paid"], rows[0]]);
});

it("still finds no header in an export that quotes every cell", async () => {
  expect((await csvu(["count"], '"2024-01-01","5.00"\n"2024-01-02","7.00"\n')).stdout).toBe("2\n");
  expect((await csvu(["count"], '"2024-01-01","5.00"\n')).stdout).toBe("1\n");
});

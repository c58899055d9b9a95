import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, it } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";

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
const CONTROLS = ["\0", "a\0b\0c\0", "\0a\0b", "\0".repeat(40), "\x01\x02\x03\x04\x05".repeat(3)];
const KINDS = [WORDS, VALUES, LABELS, SEPARATED, ODD, MARKUP, CONTROLS];

/** Each row draws on one or two kinds of cell, so that rows look like headers, labels, titles and data. */
const tables = fc.integer({ min: 1, max: 4 }).chain((width) => {
  const row = fc
    .tuple(fc.constantFrom(...KINDS, WORDS, VALUES, VALUES), fc.constantFrom([], [], [""], WORDS, VALUES))
    .chain((kinds) => fc.array(fc.constantFrom(...kinds.flat()), { minLength: width, maxLength: width }));
  return fc
    .tuple(row, fc.array(fc.option(row, { freq: 10 }), { maxLength: 6 }))
    .map(([names, rows]) => [names, ...rows.map((cells) => cells ?? names)]);
});

const asInput = (table: string[][]) => stringify(table, { quoted: true, quoted_empty: true, bom: true });

async function written(table: string[][], ...options: string[]) {
  const { stdout, stderr } = await csvu(["csv", "--strict", "--encoding", "utf-8", ...options], asInput(table));
  expect(stderr).toBe("");
  return stdout;
}

async function expectReadBack(table: string[][], ...options: string[]) {
  await expectToRead(await written(table, ...options), table);
}

async function expectToRead(text: string, table: string[][]) {
  const { stdout, stderr } = await csvu(["csv", "--output-always-quote"], text);
  if (/footer|totals/.test(stderr)) return;
  const found = parse(stdout, { bom: true, skip_empty_lines: true, record_delimiter: "\n" });
  expect({ text, stderr, table: found }).toEqual({ text, stderr: "", table });
}

it("reads its own output back as the same table, with no message", async () => {
  const options = fc.constantFrom([], [], [], ["--output-crlf"], ["--output-sep-char", ";"]);
  const property = fc.asyncProperty(tables, options, (table, given) => expectReadBack(table, ...given));
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

it("reads back names that look like values when every cell has quotes", async () => {
  const valueTables = fc.integer({ min: 1, max: 4 }).chain((width) => {
    const row = fc.array(fc.constantFrom(...VALUES), { minLength: width, maxLength: width });
    return fc.array(row, { minLength: 1, maxLength: 5 });
  });
  const options = fc.constantFrom([], ["--output-crlf"], ["--output-sep-char", ";"]);
  const property = fc.asyncProperty(valueTables, options, (table, given) =>
    expectReadBack(table, "--output-always-quote", ...given),
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
  await expectReadBack(parse("a,b\n1,2\na,b\n3,4\n"), "--output-always-quote");
});

it("reads back each part of split --size, which stays within the size", async () => {
  inFolder();
  const property = fc.asyncProperty(tables, fc.integer({ min: 20, max: 120 }), async ([names, ...rows], size) => {
    const { stdout, exit } = await csvu(["split", "--strict", "-O", "--size", `${size}`], asInput([names, ...rows]));
    expect(exit).toBe(0);
    for (const path of stdout.match(/.+/g) ?? []) {
      const text = readFileSync(path, "utf8");
      const count = parse(text, { bom: true, skip_empty_lines: true, record_delimiter: "\n" }).length - 1;
      if (count > 1) expect(Buffer.byteLength(text)).toBeLessThanOrEqual(size);
      await expectToRead(text, [names, ...rows.splice(0, count)]);
    }
    expect(rows).toEqual([]);
  });
  const labels = parse("name,weight\ntext,kg\nAnn,61\nBo,72\n");
  await fc.assert(property, { seed: 1, numRuns: 40, examples: [[labels, 100]] });
});

it("marks text that is dense with NULs as UTF-8, and no other", async () => {
  expect(await written([["a"], ["x\0".repeat(20)]])).toMatch(/^\ufeffa\n/);
  expect(await written([["name"], ["a stray\0 one"]])).toMatch(/^name\n/);
});

it("still takes an account line above a blank line for a title", async () => {
  const text = '"Account","12345678"\n\n"Date","Amount"\n"2024-01-01","5.00"\n';
  expect((await csvu(["csv"], text)).stdout).toBe("Date,Amount\n2024-01-01,5.00\n");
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

import { readFileSync, readdirSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

const DELETE_FIRST = ["delete", "--data-row", "1"];
const KEEP_A = ["select-fields", "-f", "a"];
const ESCAPED = 'a,b\n1,"say \\"hi\\""\n2,"C:\\\\tmp"\n';

async function edit(text: string | Buffer, args: string[]) {
  inFolder({ "t.csv": text });
  const result = await csvu([...args, "--inplace", "t.csv"]);
  expect(readdirSync(".")).toEqual(["t.csv"]);
  return { ...result, bytes: readFileSync("t.csv") };
}

test.each([
  ["the only escaped quote goes", ESCAPED, DELETE_FIRST, 'a,b\n2,"C:\\tmp"\n'],
  ["the only stray quote in a TSV goes", 'a\tb\n1\t"x" y\n2\t"z"\n', DELETE_FIRST, 'a\tb\n2\t"""z"""\n'],
  ["the last row below a title goes", "Stock\r\na;b\r\n1;2\r\n", DELETE_FIRST, "Stock\r\n\r\na;b\r\n"],
  ["the only row without spaces goes", "a, b\n1,2\n3, 4\n", DELETE_FIRST, 'a," b"\n3," 4"\n'],
  ["a short row comes first", "1,2\n3\n4,5\n", [...DELETE_FIRST, "--no-header"], "3,\n4,5\n"],
  ["one field is left among bare separators", "a;b\n1;2\n;\n3;4\n", KEEP_A, "a\n1\n,\n3\n"],
])("respells when %s", async (_, text, args, after) => {
  const { exit, stderr, bytes } = await edit(text, args);
  expect([exit, bytes.toString(), stderr]).toEqual([0, after, expect.stringContaining("still reads as the same")]);
});

test("respells a gzipped file whose escaped quote moves out of sight", async () => {
  const rows = "1,x\n".repeat(20_000);
  const { bytes } = await edit(gzipSync(`a,b\n2,"\\"y\\""\n${rows}`), ["sort-rows", "--by-field", "a"]);
  expect(gunzipSync(bytes).toString()).toBe(`a,b\n${rows}2,"""y"""\n`);
});

test.each([
  ["no cell depends on the escape", 'a,b\n1,"\\"x\\" y"\n2,"z"\n', DELETE_FIRST, 'a,b\n2,"z"\n'],
  ["an option names the escape", ESCAPED, [...DELETE_FIRST, "--escape-char", "\\"], 'a,b\n2,"C:\\\\tmp"\n'],
  ["no row is left", "Stock list\nfor May\na;b\n1;2\n", DELETE_FIRST, "Stock list\nfor May\na;b\n"],
  ["nothing is left", "1;2\n", [...DELETE_FIRST, "--no-header"], ""],
  ["one field is left", "a;b\n1,5;2\nx y;3\n", KEEP_A, 'a\n"1,5"\nx y\n'],
  ["only ASCII is left", Buffer.from("a,b\né,1\nx,2\n", "latin1"), DELETE_FIRST, "a,b\nx,2\n"],
  ["an undetectable separator is asked for", "a,b\n1,2\n", ["csv", "--output-sep-char", ":"], "a:b\n1:2\n"],
  ["the header is dropped", "Stock\n\na,b\n1,2\n", ["csv", "--no-output-header"], "Stock\n\n1,2\n"],
  ["a cell looks like a fence", "```\na\n1\n```\n", ["munge-field", "-f", "a", "-e", "'```'"], '```\na\n"```"\n```\n'],
])("changes nothing else when %s", async (_, text, args, after) => {
  const { exit, stderr, bytes } = await edit(text, args);
  expect([exit, bytes.toString(), stderr]).toEqual([0, after, expect.not.stringContaining("still reads")]);
});

test.each([
  ["one field is left below a title", "Stock\n\na,b\n1,2\n", KEEP_A, ["--skip-lines", "2"]],
  ["the rest looks like UTF-8", "a\ncaf\xe9 cr\xe8me\n\xc3\xa9\n", DELETE_FIRST, ["--encoding", "windows-1252"]],
  ["a row would be a blank line", "a\tb\n\t1\n", [...KEEP_A, "--tsv"], ["--output-quote-char", '"']],
  [
    "a cell would look like rows",
    "a\tb\n1\t2\n",
    ["munge-field", "-f", "b", "-e", "'x\\ny\\tz'"],
    ["--quote-char", '"'],
  ],
])("refuses when %s, with a hint that works", async (_, text, args, remedy) => {
  const { exit, stderr, bytes } = await edit(Buffer.from(text, "latin1"), args);
  expect([exit, bytes.toString("latin1")]).toEqual([2, text]);
  expect(stderr.replaceAll("'", "")).toContain(remedy.join(" "));
  expect((await csvu([...args, ...remedy, "--inplace", "t.csv"])).exit).toBe(0);
});

test("refuses an order in which broken quotes would join rows", async () => {
  const text = 'a,b\n2,y"\n1,"x\n';
  const { exit, bytes } = await edit(text, ["sort-rows", "--by-field", "a", "--lenient"]);
  expect([exit, bytes.toString()]).toEqual([2, text]);
});

import { describe, expect, it } from "vitest";
import { DETECTION_WINDOW } from "../../../../src/io/input/detect-encoding.js";
import { csvu, inFolder } from "../../../helpers/csvu.js";

const CLEAN = 'item,qty\n"tea, green",3\njam,12\n';
const PAST_WINDOW = DETECTION_WINDOW / 4 + 1;

describe("reads as the clean file, with no message", () => {
  it.each([
    ["CR LF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["mixed line ends, and none at the end", 'item,qty\r\n"tea, green",3\rjam,12'],
    ["CR CR LF", CLEAN.replaceAll("\n", "\r\r\n")],
    ["semicolons", "item;qty\ntea, green;3\njam;12\n"],
    ["tabs", "item\tqty\ntea, green\t3\njam\t12\n"],
    ["bars", "item|qty\ntea, green|3\njam|12\n"],
    ["a sep= line", "sep=^\nitem^qty\ntea, green^3\njam^12\n"],
    ["a space after each separator", 'item, qty\n"tea, green", 3\njam, 12\n'],
    ["a space after each separator but before a quote", 'item, qty\n"tea, green","3"\njam, 12\n'],
    ["blank lines", '\n  \nitem,qty\n\n"tea, green",3\n \njam,12\n\n'],
    ["a separator at the end of every line", CLEAN.replaceAll("\n", ",\n")],
    ["a separator at the end of the header", CLEAN.replace("\n", ",\n")],
  ])("%s", async (_, input) => {
    expect(await csvu(["csv"], input)).toEqual({ exit: 0, stdout: CLEAN, stderr: "" });
  });
});

describe("reads as the clean file, with a note", () => {
  it.each([
    ["a title", `Stock\n${CLEAN}`, "1 line above the table skipped; --skip-lines"],
    ["titles and a blank line", `Stock\nJanuary\nShop 4\nby hand\n\n${CLEAN}`, "5 lines above"],
    ["titles with a blank line among them", `Stock\n\n# by hand\n${CLEAN}`, "3 lines above"],
    ["a title padded by a spreadsheet", `Stock,\n,\n${CLEAN}`, "2 lines above"],
    ["a title with a broken quote", `"Stock" list\n\n${CLEAN}`, "2 lines above"],
    ["a code fence", `\`\`\`\n${CLEAN}\`\`\`\n`, "1 line above"],
    ["a code fence in prose", `Yes, here, as asked:\n\`\`\`csv\n${CLEAN}\`\`\`\nBye, now\n`, "2 lines above"],
    ["bare separators among the rows", `${CLEAN},\n`, ":4: note: a row of bare separators"],
    ["bare separators above the header", `,\n${CLEAN}`, ":1: note: a row of bare separators"],
    ["a Ctrl-Z at the end", `${CLEAN}\x1a`, "note: a Ctrl-Z"],
  ])("%s", async (_, input, note) => {
    expect(await csvu(["csv"], input)).toEqual({ exit: 0, stdout: CLEAN, stderr: expect.stringContaining(note) });
  });
});

describe("leaves as it is", () => {
  it.each([
    ["a nameless first field", ",a,b\n0,1,2\n"],
    ["a nameless last field that holds text", "a,b,\n1,2,x\n"],
    ["remarks in nameless fields of the first row", "name,city,,\nAnn,Leeds,call,today\nBo,York,,\nCy,Hull,,\n"],
    ["a quoted row of empty cells", 'a,b\n"",\n'],
    ["lines that start with #", "a,b\n#1,2\n"],
    ["a NUL", "a,b\n1,x\0y\n"],
    ["line ends in quotes", 'a,b\n1,"x\r\ny\rz"\n'],
    ["a backslash before a closing quote", 'a,b\n"C:\\x,y\\",2\n'],
    ["spaces after some separators", "a, b\n1,2\n"],
    ["other separators inside cells", "id,tags\n1,a|b|c\n2,d|e|f\n3,g;h;i\n"],
    ["a fence inside a cell", 'a,b\n1,"x\n```csv\np,q\n```"\n'],
    ["a header with no rows", "a,b\n"],
    ["no bytes", ""],
  ])("%s", async (_, input) => {
    expect(await csvu(["csv"], input)).toEqual({ exit: 0, stdout: input, stderr: "" });
  });
});

it("keeps the spaces of cells under a quoted header that has none", async () => {
  expect((await csvu(["csv"], '"a, x","b"\n1, 2\n')).stdout).toBe('"a, x",b\n1, 2\n');
});

it("takes a backslash for the escape when the file only parses that way", async () => {
  expect((await csvu(["csv"], 'a,b\n1,"say \\"hi\\" now"\n')).stdout).toBe('a,b\n1,"say ""hi"" now"\n');
});

it("reads quotes as text when tabs separate and text follows a closing quote", async () => {
  const { stdout, stderr } = await csvu(["csv"], 'song\tyear\n"Heroes" live\t1977\n');
  expect(stdout).toBe('song,year\n"""Heroes"" live",1977\n');
  expect(stderr).toContain("--tsv");
});

it("skips 30 lines of titles but not 31", async () => {
  const titled = (count: number) => csvu(["csv"], `${"title\n".repeat(count - 1)}\n${CLEAN}`);
  expect((await titled(30)).stdout).toBe(CLEAN);
  expect(await titled(31)).toMatchObject({ exit: 2, stderr: expect.stringContaining("--skip-lines") });
});

it.each([
  ["a field of numbers", "Stock\nMay\nShop\nname;qty\nAnn;1\n", "name,qty\nAnn,1\n"],
  ["account lines", "Account,12\nCurrency,EUR\nday,what,sum\n2031-01-02,tea,3\n", "day,what,sum\n2031-01-02,tea,3\n"],
  ["phrases, and no rows", "Stock list\nfor May\nname;qty\n", "name,qty\n"],
])("finds a table that is shorter than its titles, by %s", async (_, input, stdout) => {
  expect(await csvu(["csv"], input)).toEqual({ exit: 0, stdout, stderr: expect.stringContaining("above the table") });
});

it.each(["tags\nred\nblue\nred;blue\n", "Full name\nAnn Lee\nBo Chen\nRoy; Cy\n", "a,b\nx,y\nz,w\np,q,r\n"])(
  "does not take the last line of %j for a header",
  async (input) => expect((await csvu(["csv"], input)).stderr).not.toContain("above the table"),
);

describe("a header that is longer than the window", () => {
  const names = Array.from({ length: 9000 }, (_, index) => `s${String(index).padStart(6, "0")}`);
  const row = names.map(() => "1").join();

  it.each([
    ["keeps its last field", `${names.join()}\n${row}\n`],
    ["keeps a nameless last field that holds text", `${names.join()},\n${row},x\n`],
  ])("%s", async (_, input) => {
    expect(await csvu(["csv"], input)).toEqual({ exit: 0, stdout: input, stderr: "" });
  });

  it("is found below a title", async () => {
    expect((await csvu(["csv"], `Samples\n${names.join(";")}\n${row.replaceAll(",", ";")}\n`)).stdout).toBe(
      `${names.join()}\n${row}\n`,
    );
  });

  it("shows its separator after a long first name", async () => {
    const name = "n".repeat(DETECTION_WINDOW);
    expect((await csvu(["csv"], `${name};b\n1;2\n`)).stdout).toBe(`${name},b\n1,2\n`);
  });
});

it.each([
  ["commas", 'a,b\n1,"x\ty"\n', "a,b\n1,x\ty\n"],
  ["semicolons", "a;b\n1,5;2\n", 'a,b\n"1,5",2\n'],
  ["tabs and more commas", "a,b,c\td\n1,2,3\t4\n", '"a,b,c",d\n"1,2,3",4\n'],
  ["one field", "name\nLee, Ann\nChen, Bo\n", 'name\n"Lee, Ann"\n"Chen, Bo"\n'],
])("reads a .tsv file with %s", async (_, text, stdout) => {
  inFolder({ "t.tsv": text });
  expect(await csvu(["csv", "t.tsv"])).toEqual({ exit: 0, stdout, stderr: "" });
});

it("says so when a table below a title is read as one field", async () => {
  const { stderr } = await csvu(["csv"], "Readings\n\n1;20\n2;21\n3;19\n");
  expect(stderr).toContain('read as one field, though most rows hold ";"');
  expect((await csvu(["csv"], 'tags\n"a;b"\n"c;d"\n')).stderr).toBe("");
});

it.each([
  ["JSON", '[{"a":1,"b":2}]\n'],
  ["an HTML page", "<!DOCTYPE html>\n<p>Not found</p>\n"],
  ["XML", '<?xml version="1.0"?>\n<a/>\n'],
])("refuses %s, which is not CSV", async (kind, input) => {
  expect(await csvu(["csv"], input)).toMatchObject({ exit: 2, stderr: expect.stringContaining(`looks like ${kind}`) });
  expect(await csvu(["csv", "--tsv"], input)).toMatchObject({ exit: 0, stderr: "" });
});

it("names the remedy when a nameless last field is first filled after the window", async () => {
  const input = `a,b,\n${"1,2,\n".repeat(PAST_WINDOW)}3,4,x\n`;
  expect((await csvu(["count"], input)).stderr).toContain("a field with no name: name it, or give --strict");
  expect((await csvu(["count", "--strict"], input)).stdout).toBe(`${PAST_WINDOW + 1}\n`);
});

describe("an option wins over detection", () => {
  it.each([
    [["--sep-char", ","], "a;b\n1;2\n", '"a;b"\n"1;2"\n'],
    [["--from", "tsv"], "a,b\n1,2\n", '"a,b"\n"1,2"\n'],
    [["--quote-char", "'"], "a,b\n'x,y',2\n", 'a,b\n"x,y",2\n'],
    [["--quote-char", ""], 'a,b\n"x,2\n', 'a,b\n"""x",2\n'],
    [["--skip-lines", "1"], "x,y,z\na,b\n1,2\n", "a,b\n1,2\n"],
    [["--skip-footer", "1"], "a,b\n1,2\nTotal,2\n\n", "a,b\n1,2\n"],
    [["--comment-char", "#"], '# x,y,"z\na,b\n#1,2\n3,4\n', "a,b\n3,4\n"],
    [["--trim"], 'a ,b\n 1,  "x, y" \n', 'a,b\n1,"x, y"\n'],
    [["--keep-empty-rows"], "a\n1\n\n2\n", 'a\n1\n""\n2\n'],
    [["--no-header", "--output-header"], "1,5;2\n3,5;4\n", 'field1,field2\n"1,5",2\n"3,5",4\n'],
    [["--strict"], "a, b\n,\n", '"a"," b"\n"",\n'],
  ])("%j", async (args, input, stdout) => {
    expect(await csvu(["csv", ...args], input)).toEqual({ exit: 0, stdout, stderr: "" });
  });
});

it("warns when --skip-lines skips everything", async () => {
  expect((await csvu(["csv", "--skip-lines", "5"], CLEAN)).stderr).toContain("--skip-lines leaves no line");
});

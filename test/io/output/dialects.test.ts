import fc from "fast-check";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { describe, expect, test } from "vitest";
import { csvu, csvuBytes } from "../../helpers/csvu.js";

describe("spelling", () => {
  test.each([
    [[], '\ufeff"a";"b"\r\n"1,5";"x""y"\r\n', 'a,b\n"1,5","x""y"\n'],
    [[], 'a,b\n"",\n', 'a,b\n"",\n'],
    [[], 'a\n"x;y"\n"x|y"\n"x\ty"\n"z"\n', 'a\n"x;y"\n"x|y"\n"x\ty"\nz\n'],
    [["--output-sep-char", ";"], 'a,b\n"1,5",x;y\n', 'a;b\n1,5;"x;y"\n'],
    [["--output-sep-char", "::"], "a,b\nx:,y\n", 'a::b\n"x:"::y\n'],
    [["--output-quote-char", "'"], "a,b\nit's,5\"\n", "a,b\n'it''s',5\"\n"],
    [["--output-escape-char", "\\"], 'a,b\n"x""y",1\n', 'a,b\n"x\\"y",1\n'],
    [["--output-tsv"], 'a,b\n"x""y",1\n', 'a\tb\nx"y\t1\n'],
    [["--output-always-quote"], "a,b\n1,\n", '"a","b"\n"1",""\n'],
    [["--output-quote-empty"], "a,b\n1,\n", 'a,b\n1,""\n'],
    [["--output-crlf"], 'a,b\n"x\ny",1\n', 'a,b\r\n"x\ny",1\r\n'],
    [["--no-output-header"], "a,b\n1,2\n", "1,2\n"],
    [["--no-header"], "1,2\n", "1,2\n"],
    [["--no-header", "--output-header"], "1,2\n", "field1,field2\n1,2\n"],
    [["--escape-formulas"], "=a,b\n=1,-0\n@x,+1.5\n-1+1,\tx\n", "'=a,b\n'=1,-0\n'@x,+1.5\n'-1+1,'\tx\n"],
    [["--output-excel"], "a,b\n=1,-2\n", "\ufeffa,b\r\n'=1,-2\r\n"],
  ])("%j on %j", async (options, input, stdout) => {
    expect(await csvu(["csv", ...options], input)).toMatchObject({ exit: 0, stdout });
  });

  test("a row that would be read back as a blank line gets a note", async () => {
    expect((await csvu(["csv", "--output-tsv"], 'a\n" "\nx\n')).stderr).toContain("--keep-empty-rows");
  });

  test("a cell that the dialect cannot hold is an error at its line", async () => {
    const result = await csvu(["csv", "--output-tsv"], 'a,b\n1,2\n"x\ty",3\n');
    expect(result).toMatchObject({ exit: 2, stdout: "", stderr: expect.stringContaining("stdin:3:") });
  });

  test.each([
    [",", '"', '"'],
    ["\t", "'", "'"],
    [";", '"', "\\"],
    ["::", '"', '"'],
    ["é", '"', '"'],
  ])("another parser reads back separator %j, quote %j, escape %j", async (delimiter, quote, escape) => {
    const cell = fc.string({ unit: fc.constantFrom(..."a ,;:\t\r\n\"'\\é😀"), maxLength: 5 });
    const options = ["--output-sep-char", delimiter, "--output-quote-char", quote, "--output-escape-char", escape];
    const readsBack = fc.asyncProperty(fc.array(fc.tuple(cell, cell), { maxLength: 6 }), async (rows) => {
      const table = [["a", "b"], ...rows];
      const input = stringify(table, { quoted: true, quoted_empty: true });
      const { stdout } = await csvu(["csv", "--strict", ...options], input);
      expect(parse(stdout, { delimiter, quote, escape })).toEqual(table);
    });
    await fc.assert(readsBack, { seed: 1, numRuns: 60 });
  });
});

describe("encodings", () => {
  test.each([
    ["windows-1252", "800a"],
    ["iso-8859-15", "a40a"],
    ["utf-16", "fffeac200a00"],
    ["utf-16be", "20ac000a"],
    ["utf-8-sig", "efbbbfe282ac0a"],
  ])("%s", async (name, hex) => {
    expect((await csvuBytes(["csv", "--output-encoding", name], "€\n")).stdout.toString("hex")).toBe(hex);
  });

  test("a long output has one BOM and no torn character", async () => {
    const text = "a,b\n" + "😀é,€\n".repeat(40_000);
    const { stdout } = await csvuBytes(["csv", "--output-encoding", "utf-16"], text);
    expect(stdout.equals(Buffer.from(`\ufeff${text}`, "utf16le"))).toBe(true);
  });

  test.each([
    [["windows-1252"], 'stdin:3: windows-1252 has no "Ł"'],
    [["ascii"], 'stdin:2: ascii has no "é"'],
    [["klingon"], "not a known encoding"],
    [["latin1", "--output-bom"], "no byte order mark"],
  ])("%j is refused", async (options, message) => {
    const result = await csvu(["csv", "--output-encoding", ...options], "a\né\nŁ\n");
    expect(result).toMatchObject({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});

test("keeps leading spaces from being read back as padding", async () => {
  const spaced = 'a," b"\n1," 2"\n';
  const { stdout, stderr } = await csvu(["csv"], spaced);
  expect(stderr).toBe("");
  expect((await csvu(["dump"], stdout)).stdout).toBe('[["a"," b"],["1"," 2"]]\n');
});

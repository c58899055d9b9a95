import { describe, expect, it } from "vitest";
import { csvu } from "../../../helpers/csvu.js";

const ABOVE = "a,b\n1,2\n";

it.each([
  ["a short row", "3\n", "3,\n"],
  ["empty extra cells", "3,4,,\n", "3,4\n"],
])("repairs %s with a warning", async (_, record, repaired) => {
  const stderr = expect.stringContaining(":3: warning:");
  expect(await csvu(["csv"], ABOVE + record)).toEqual({ exit: 0, stdout: ABOVE + repaired, stderr });
});

it.each([
  ["extra cells", "3,4,5\n", "--lenient", '3,"4,5"\n'],
  ["an unclosed quote", '3,"x\n4,y\n', "--quote-char ''", '3,"""x"\n4,y\n'],
  ["a quote that a later record closes", '3,"x\n4,"y"\n', "--quote-char ''", '3,"""x"\n4,y\n'],
  ["inner quotes that are not doubled", '3,"a "b" c, d"\n', "--quote-char ''", '3,"a ""b"" c, d"\n'],
  ["text after a closing quote", '3,"x" y\n', "--quote-char ''", '3,"""x"" y"\n'],
])("refuses %s at the record's first line, and --lenient repairs it", async (_, record, remedy, repaired) => {
  const refused = await csvu(["csv"], ABOVE + record);
  expect(refused).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining("stdin:3: ") });
  expect(refused.stderr).toContain(remedy);
  const stderr = expect.stringContaining(":3: warning:");
  expect(await csvu(["csv", "--lenient"], ABOVE + record)).toEqual({ exit: 0, stdout: ABOVE + repaired, stderr });
});

it("names --trim for spaces before a quote", async () => {
  const record = '3, "x, y"\n';
  expect((await csvu(["csv"], ABOVE + record)).stderr).toContain("give --trim");
  expect((await csvu(["csv", "--trim"], ABOVE + record)).stdout).toBe(`${ABOVE}3,"x, y"\n`);
});

it.each(["3\n", "3,4,\n", "\n", '3,5" disk\n'])("refuses %j with --strict", async (record) => {
  const stderr = expect.stringMatching(/stdin:3: .*--strict/);
  expect(await csvu(["csv", "--strict"], ABOVE + record)).toEqual({ exit: 2, stdout: "", stderr });
});

it.each([
  ["--max-record-size", "8", "3,456789\n", "3,4567890\n"],
  ["--max-fields", "3", "3,4,\n", "3,4,,\n"],
])("takes a record at %s and refuses one past it, also with --lenient", async (flag, limit, atLimit, past) => {
  expect((await csvu(["count", flag, limit], ABOVE + atLimit)).stdout).toBe("2\n");
  const stderr = expect.stringMatching(`stdin:3: .*${flag}`);
  expect(await csvu(["count", "--lenient", flag, limit], ABOVE + past)).toEqual({ exit: 2, stdout: "", stderr });
});

it("stops reading a long stream soon after a quote that is never closed", async () => {
  const piece = "3,4\n".repeat(16_384);
  let delivered = 0;
  function* stream() {
    yield `${ABOVE}3,"open\n`;
    for (; delivered < 2 ** 26; delivered += piece.length) yield piece;
  }
  const { stderr } = await csvu(["count", "--max-record-size", "1M"], stream());
  expect(stderr).toMatch(/stdin:3: .*never closed.*--max-record-size/);
  expect(delivered).toBeLessThan(4 * 2 ** 20);
});

describe("quotes that would join whole rows of tab-separated text", () => {
  const input = `id\ttitle\n${"0\tplain\n".repeat(9000)}1\t"Best of\n2\tLive\n3\tRemix 12"\n`;

  it.each(["count", "csv"])("stop %s", async (command) => {
    const stderr = expect.stringMatching(/stdin:9002: .*--tsv.*--quote-char/);
    expect(await csvu([command], input)).toMatchObject({ exit: 2, stderr });
  });

  it.each([
    [["--tsv"], 9003],
    [["--lenient"], 9003],
    [["--quote-char", '"'], 9001],
  ])("are settled by %j", async (args, count) => {
    expect(await csvu(["count", ...args], input)).toMatchObject({ exit: 0, stdout: `${count}\n` });
  });

  it("are distinguished from a cell with a line break and a tab", async () => {
    expect(await csvu(["count"], 'a\tb\n1\t"x\ty\nz"\n')).toEqual({ exit: 0, stdout: "1\n", stderr: "" });
  });
});

describe("a conflict marker", () => {
  const MARKER = "<<<<<<< HEAD\n";

  it.each([
    ["as the first line", `${MARKER}a,b\n1,2\n3,4\n`, 1, []],
    ["among titles", `Stock\n${MARKER}\na,b\n1,2\n`, 2, []],
    ["among the rows", `a,b\n1,2\n${MARKER}3,4\n`, 3, ["--lenient"]],
    ["deep in a list", `a\n${"1\n".repeat(40_000)}${MARKER}2\n`, 40_002, []],
    ["with an escape character", `a\n1\n${MARKER}2\n`, 3, ["--escape-char", "\\"]],
    ["in aligned text", `a  b\n1  2\n${MARKER}`, 3, ["--from", "fixed"]],
    ["in JSON lines", `{"a":1}\n${MARKER}`, 2, ["--from", "jsonl"]],
    ["in YAML", `- a: 1\n${MARKER}`, 2, ["--from", "yaml"]],
    ["in Markdown", `|a|b|\n|-|-|\n|1|2|\n${MARKER}|3|4|\n`, 4, ["--from", "md"]],
  ])("is an error %s", async (_, input, line, args) => {
    const stderr = expect.stringContaining(`stdin:${line}: this line is git's marker of a merge conflict`);
    expect(await csvu(["count", ...args], input)).toEqual({ exit: 2, stdout: "", stderr });
  });

  it.each([[[]], [["--output-escape-char", "\\"]]])("is text in quotes, which it keeps under %j", async (args) => {
    const input = `a,b\n"<<<<<<< HEAD",<<<<<<< x\n1,"\n${MARKER}"\n<<<<<<<,2\n`;
    expect(await csvu(["csv", ...args], input)).toEqual({ exit: 0, stdout: input, stderr: "" });
  });
});

it("names the most that --max-record-size can be", async () => {
  expect((await csvu(["csv", "--max-record-size", "2G"], ABOVE)).stderr).toMatch(/64M, up to 256M\n$/);
  expect((await csvu(["csv", "--max-record-size", "256M"], ABOVE)).exit).toBe(0);
});

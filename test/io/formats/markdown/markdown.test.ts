import { expect, test } from "vitest";
import { csvu, lines } from "../../../helpers/csvu.js";
import { SeededRandom } from "../../../helpers/seeded-random.js";
import { convertFrom, quotedCsv, throughFormat } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

const PIECES = ["|", "\\", "\n", " ", "\t", "<br>", "<BR />", "<", "b", "&", "#32;", "&#9;", "---", "```", "é", "# "];

test("any table comes back as it was", async () => {
  const random = new SeededRandom("md");
  for (let round = 0; round < 60; round++) {
    const cells = () =>
      Array.from({ length: 1 + (round % 4) }, () => random.some(6, () => random.pick(PIECES)).join(""));
    const csv = quotedCsv([cells().map((name) => `n${name}`), ...random.some(12, cells)]);
    expect(await throughFormat("md", csv)).toBe(csv);
  }
});

test("escapes only what would be read as something else", async () => {
  const csv = quotedCsv([["v"], ["C:\\new"], ["a\\|b"], ["</td>"], ["1 < 2"], [" x\ny"], [""]]);
  expect(await csvu(["convert", "--to", "md"], csv)).toEqual(
    printed(
      lines("| v |", "| --- |", "| C:\\new |", "| a\\\\\\|b |", "| \\</td> |", "| 1 < 2 |", "| &#32;x<br>y |", "|  |"),
    ),
  );
  expect(await csvu(["convert", "--to", "md", "--no-header"], "7\n")).toEqual(printed("| field1 |\n| --- |\n| 7 |\n"));
});

test("reads the first table that is not code, with or without outer pipes", async () => {
  const text = lines("x | y", "```", "|c|", "|-|", "```", "a | b", ":-- | --:", "1 | 2<br/>3", "", "|z|", "|-|");
  const stderr = expect.stringContaining("stdin:10: note: only the first table");
  expect(await convertFrom("md", text)).toEqual({ exit: 0, stdout: 'a,b\n1,"2\n3"\n', stderr });
});

test("refuses text with no table, and a row that would lose a cell", async () => {
  expect(await convertFrom("md", "Title\n---\n")).toEqual(refused("there is no Markdown table"));
  expect(await convertFrom("md", "|a|\n|-|\n|1|2|\n")).toEqual(refused("stdin:3: the record has 2 cells"));
  expect((await convertFrom("md", "|a|\n|-|\n|1|2|\n", "--lenient")).stdout).toBe('a\n"1|2"\n');
});

test("every kind of line break is one <br>", async () => {
  expect(await csvu(["convert", "--to", "md"], 'v\n"a\r\nb\rc\nd"\n')).toEqual(
    printed(lines("| v |", "| --- |", "| a<br>b<br>c<br>d |")),
  );
});

test("a line with no pipe is a row", async () => {
  expect((await convertFrom("md", "|a|b|\n|-|-|\nbare\n|3|4|\n")).stdout).toBe("a,b\nbare,\n3,4\n");
});

test.each([
  "<!--\n\n|x|\n|-|\n\n-->\n",
  "<pre>\n\n|x|\n|-|\n</pre>\n",
  "<div>\n|x|\n|-|\n\n",
  "    |x|\n    |-|\n\n",
  "\t|x|\n\t|-|\n\n",
  "````\n```\n|x|\n|-|\n````\n",
  "- ```\n  |x|\n  |-|\n  ```\n\n",
  "<!-- one line -->\n",
])("finds no table in %j", async (above) => {
  expect(await convertFrom("md", `${above}|a|\n|-|\n|1|\n`)).toEqual(printed("a\n1\n"));
});

test.each(["1. Stock\n\n    |a|\n    |-|\n    |1|\n", "> |a|\n> |-|\n> |1|\nafter\n"])("reads %j", async (text) => {
  expect(await convertFrom("md", text)).toEqual(printed("a\n1\n"));
});

test.each(["# Next", "***", "- item", "> said", "<!-- c -->"])(
  "%j ends a table, with a warning of rows below",
  async (line) => {
    const stderr = expect.stringContaining("stdin:5: warning: line 4 starts another block");
    expect(await convertFrom("md", lines("|a|", "|-|", "|1|", line, "|2|"))).toEqual({
      exit: 0,
      stdout: "a\n1\n",
      stderr,
    });
  },
);

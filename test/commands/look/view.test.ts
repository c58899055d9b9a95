import { expect, it } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";
import { groupedRows, outputInAnyMemory, tableOf } from "../../helpers/grouped-rows.js";

const WIDE = lines("text,n", "a rather long remark,1");

it("right-aligns numbers with missing cells, but not codes or mixed columns", async () => {
  const result = await csvu(["view"], lines("price,code,mixed", "1.50,007,1", "NA,12,2", "3,5,x"));
  const stdout = lines(
    "price  code  mixed",
    "-----  ----  -----",
    " 1.50  007   1",
    "   NA  12    2",
    "    3  5     x",
  );
  expect(result).toEqual({ exit: 0, stdout, stderr: "" });
});

it("names the option that a column of numbers lacks", async () => {
  expect((await csvu(["view"], lines("id,n", 'a,"1,234"'))).stderr).toContain("--decimal-mark");
});

it("keeps the grid with emoji, combining marks and control characters", async () => {
  const { stdout } = await csvu(["view"], lines("a\x1b,b", "🙂,x", "e\u0301,y  "));
  expect(stdout).toBe(lines("a\\x1b  b", "-----  ---", "🙂     x", "e\u0301      y"));
});

it("cuts to the terminal's width, unless --width is given", async () => {
  const terminal = { columns: 13, color: false };
  expect((await csvu(["view"], WIDE, { terminal })).stdout).toContain("\na rather …  1\n");
  expect((await csvu(["view", "--width", "80"], WIDE, { terminal })).stdout).toContain("\na rather long remark  1\n");
});

it("shows the columns that do not fit in further blocks, each led by the first", async () => {
  const result = await csvu(["view", "--width", "22"], lines("市,postal_address,day", "東京,x,2024-01-05"));
  const first = lines("市    postal_address", "----  --------------", "東京  x");
  const second = lines("市    day", "----  ----------", "東京  2024-01-05");
  expect(result).toEqual({ exit: 0, stdout: `${first}\n${second}`, stderr: "" });
});

it("wraps a name that is too long for any block", async () => {
  const { stdout } = await csvu(["view", "--width", "16"], lines("id,How did you hear of us?", "1,radio"));
  expect(stdout).toBe(lines("id  How did you", "    hear of us?", "--  ------------", " 1  radio"));
});

it("shows a column alone if it has no room beside the first, with a note", async () => {
  const { stdout, stderr } = await csvu(["view", "--width", "8"], lines("name,n", "Annabel,1234567"));
  expect(stdout).toBe(lines("name", "-------", "Annabel", "", "      n", "-------", "1234567"));
  expect(stderr).toContain("--vertical");
});

it.each([
  ["2.675", "2.68"],
  ["2.5", "2.5"],
  ["1200", "1200"],
  ["-$1,999.996", "-$2,000.00"],
  ["1.234,5678 €", "1.234,57 €"],
  ["12.3456%", "12.35%"],
  ["1.23456e-7", "1.23e-7"],
])("--digits 2 shows %s as %s", async (cell, shown) => {
  const { stdout } = await csvu(["view", "--digits", "2", "--vertical"], lines("a,b", `"${cell}",x`));
  expect(stdout).toBe(lines("-- 1 --", `a  ${shown}`, "b  x"));
});

it("rounds no column of text, and measures what it shows", async () => {
  const { stdout } = await csvu(["view", "--digits", "0"], lines("v,n", "1.25,0.51234", "beta,NA"));
  expect(stdout).toBe(lines("v      n", "----  --", "1.25   1", "beta  NA"));
});

it("cuts nothing with --vertical", async () => {
  const { stdout } = await csvu(["view", "--vertical", "--width", "10"], WIDE);
  expect(stdout).toBe(lines("-- 1 --", "text  a rather long remark", "n     1"));
});

it.each([
  ["auto", undefined, false],
  ["auto", { columns: 80, color: true }, true],
  ["auto", { columns: 80, color: false }, false],
  ["always", undefined, true],
  ["never", { columns: 80, color: true }, false],
])("--color %s on the terminal %j changes nothing but styles", async (color, terminal, isStyled) => {
  for (const args of [["view"], ["view", "--vertical"]]) {
    const { stdout } = await csvu([...args, "--color", color], WIDE, { terminal });
    expect(stdout.includes("\x1b[")).toBe(isStyled);
    expect(stdout.replace(/\x1b\[\d+m/g, "")).toBe((await csvu(args, WIDE)).stdout);
  }
});

it("sizes and aligns a column by all its cells, in any memory", async () => {
  const rows = [...groupedRows(new SeededRandom("view"), 3000), ["g", "not counted", "last"]];
  const shown = (await outputInAnyMemory(["view"], tableOf(rows))).split("\n").slice(2, -1);
  const width = Math.max(...rows.map(([group]) => group.length));
  expect(shown).toEqual(rows.map(([group, n, id]) => `${group.padEnd(width)}  ${n.padEnd(11)}  ${id}`));
});

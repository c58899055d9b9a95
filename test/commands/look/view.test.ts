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

it("leaves columns off the right, with a note", async () => {
  const { stdout, stderr } = await csvu(["view", "--width", "10"], WIDE);
  expect(stdout).toBe(lines("text", "--------", "a rathe…"));
  expect(stderr).toMatch(/1 field.*--vertical/);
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

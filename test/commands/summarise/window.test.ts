import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";
import { groupedRows, inGroups, outputInAnyMemory, tableOf } from "../../helpers/grouped-rows.js";

const asOptions = (specs) => specs.flatMap((spec) => ["-a", spec]);

async function newCells(spec, cells) {
  const { stdout } = await csvu(["window", "-a", spec], lines("id,n", ...cells.map((cell) => `x,${cell}`)));
  return stdout
    .trimEnd()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",")[2]);
}

it.each([1, 2, 3, 4])("agrees with plain definitions, in any memory (seed %i)", async (seed) => {
  const rows = groupedRows(new SeededRandom(seed), 1500);
  const input = tableOf(rows);
  const sum = (cells) => cells.reduce((total, cell) => total + Number(cell), 0);
  for (const group of inGroups(rows)) {
    const cells = group.map(([, n]) => n);
    group.forEach((row, at) => {
      const [n, before = "", after = ""] = [cells[at], cells[at - 1], cells[at + 1]];
      const rank = 1 + cells.filter((cell) => cell !== "" && Number(cell) > Number(n)).length;
      const [delta, mean] = [Number(n) - Number(before), sum([n, before]) / 2].map((value) => n && before && value);
      row.push(
        ...[at + 1, n && sum(cells.slice(0, at + 1)), before, after, delta, mean, n && rank, sum(cells)].map(String),
      );
      const soFar = cells
        .slice(0, at + 1)
        .filter(Boolean)
        .map(Number);
      const three = cells.slice(Math.max(0, at - 2), at + 1).filter(Boolean);
      row.push(cells[at - 3] ?? "", cells[at + 2] ?? "", three.length === 3 ? String(sum(three)) : "");
      row.push(n && String(Math.min(...soFar)), n && String(Math.max(...soFar)));
    });
  }
  const functions = [
    "cumsum",
    "lag",
    "lead",
    "delta",
    "ma2",
    "rank",
    "sum",
    "lag3",
    "lead2",
    "msum3",
    "cummin",
    "cummax",
  ];
  const args = ["window", "-g", "g", ...asOptions(["index", ...functions.map((name) => `${name}:n`)])];
  const header = ["g,n,id,index", ...functions.map((name) => `n_${name}`)].join(",");
  expect(await outputInAnyMemory(args, input)).toBe(tableOf(rows, header));
});

it.each([
  ["cumsum:n", ["0.1", "NA", "0.2"], ["0.1", "", "0.3"]],
  ["delta:n", ["9007199254740993", "9007199254740992.9"], ["", "-0.1"]],
  ["delta:n", ["28.02.2024", "01.03.2024", "NA", "05.03.2024"], ["", "2", "", ""]],
  ["delta:n", ["2024-01-01T00:00:00Z", "2024-01-02T14:00:00+02:00"], ["", "1.5"]],
  ["delta:n", ["Jan 2024", "Mar 2024"], ["", "60"]],
  ["delta:n", ["10%", "12.5%"], ["", "0.025"]],
  ["lag:n", ["007", "NA", "1"], ["", "007", ""]],
  ["lag:n", ["NO", "NA", "SE"], ["", "NO", "NA"]],
  ["lead:n", ["1", "NA", "1.50"], ["", "1.50", ""]],
  ["lead:n", ["NO", "NA", "SE"], ["NA", "SE", ""]],
  ["cummax:n", ["31.01.2024", "--", "01.01.2024"], ["2024-01-31", "", "2024-01-31"]],
  ["ntile3:n", ["70", "10", "", "20", "30", "40", "50", "60"], ["3", "1", "", "1", "1", "2", "2", "3"]],
  ["ntile4:n", ["2", "1"], ["2", "1"]],
  ["share:n", ["1", "", "2"], ["0.333333333333333", "", "0.666666666666667"]],
  ["share:n", ["1", "-1"], ["", ""]],
  ["rank:n", ["1.50", "1.5", "", "1"], ["1", "1", "", "3"]],
  ["rank:n", ["9007199254740992", "9007199254740993"], ["2", "1"]],
  ["rank:n", ["31.01.2024", "2024-02-01"], ["2", "1"]],
  ["ma2:n", ["1", "2", "", "4", "8", "1"], ["", "1.5", "", "", "6", "4.5"]],
])("%s of %j", async (spec, cells, expected) => {
  expect(await newCells(spec, cells)).toEqual(expected);
});

it("writes running values before the input has ended", async () => {
  let written = 0;
  let writtenBeforeEnd = 0;
  function* input() {
    yield "n\n";
    for (let piece = 0; piece < 60; piece++) yield "1234567890\n".repeat(5000);
    writtenBeforeEnd = written;
  }
  const stdout = () => ({ write: async (data) => void (written += data.length), commit: async () => {}, abort() {} });
  await csvu(["window", ...asOptions(["index", "cumsum:n", "lag:n"])], input(), { stdout });
  expect(writtenBeforeEnd).toBeGreaterThan(0);
});

it("reads held rows by a late cell, and stops a stream that has gone the other way", async () => {
  const input = lines("id;n", ...Array(1200).fill("a;1.250"), "b;0,5");
  expect((await csvu(["window", "-a", "sum:n", "then", "tail", "-n", "1"], input)).stdout).toContain("1500000.5");
  expect((await csvu(["window", "-a", "cumsum:n"], input)).stderr).toContain("does not fit");
});

it("stops when a late word shows that NA, which lag left out, was a word too", async () => {
  const input = lines("n", "NA", ...Array(1200).fill("1"), "SE");
  expect((await csvu(["window", "-a", "lag:n"], input)).stderr).toMatch(/:1203: .*--missing/);
  expect((await csvu(["window", "-a", "lag:n", "--missing", ""], input)).stdout).toContain("\n1,NA\n");
});

it("hands on copied cells with their decimal mark, and computed ones with a point", async () => {
  const args = "window -a l=lag:n -a c=cumsum:n then head -n 2 then groupby -a sum:l -a max:c".split(" ");
  expect((await csvu(args, lines("id;n", "a;1.000", "b;0,125"))).stdout).toBe(lines("l_sum,c_max", "1000,1000.125"));
});

it.each(["cumsum", "msum2", "delta", "share"])("%s keeps currencies apart", async (name) => {
  const input = lines("g,n", "a,$1", "b,€2");
  expect((await csvu(["window", "-a", `${name}:n`], input)).stderr).toContain("two currencies");
  expect(await csvu(["window", "-g", "g", "-a", `${name}:n`], input)).toMatchObject({ exit: 0, stderr: "" });
});

it("numbers a new name that is taken, and leaves the old names alone", async () => {
  const { stdout } = await csvu(["window", ...asOptions(["index", "index"])], lines("index,a,a", "7,8,9"));
  expect(stdout).toBe(lines("index,a,a,index_2,index_3", "7,8,9,1,1"));
});

it("keeps the file's decimal mark in place", async () => {
  inFolder({ "a.csv": lines("id;n", '"a";1,5', "b;1,25") });
  await csvu(["window", ...asOptions(["cumsum:n", "sum:n"]), "--inplace", "a.csv"]);
  expect(readFileSync("a.csv", "utf8")).toBe(lines("id;n;n_cumsum;n_sum", '"a";1,5;1,5;2,75', "b;1,25;2,75;2,75"));
});

it.each(["cumsum:n", "share:n", "sum:n"])("%s warns of a last row of totals", async (spec) => {
  const { stderr } = await csvu(["window", "-a", spec, "--keep-all-rows"], lines("id,n", "a,1", "b,2", "Total,3"));
  expect(stderr).toContain("--skip-footer");
});

it.each([
  ["ma0:n", 'no function "ma0"'],
  ["cumsum", "cumsum needs a field"],
  ["index:n", "index takes no field"],
  ["delta:n", ':3: "12kg" in field "n"'],
  ["rank:n", ':3: "12kg" in field "n"'],
])("refuses %s", async (spec, message) => {
  const result = await csvu(["window", "-a", spec], lines("id,n", "a,1", "b,12kg"));
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});

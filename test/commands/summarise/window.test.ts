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
    });
  }
  const functions = ["cumsum", "lag", "lead", "delta", "ma2", "rank", "sum"];
  const args = ["window", "-g", "g", ...asOptions(["index", ...functions.map((name) => `${name}:n`)])];
  const header = ["g,n,id,index", ...functions.map((name) => `n_${name}`)].join(",");
  expect(await outputInAnyMemory(args, input)).toBe(tableOf(rows, header));
});

it.each([
  ["cumsum:n", ["0.1", "NA", "0.2"], ["0.1", "", "0.3"]],
  ["delta:n", ["9007199254740993", "9007199254740992.9"], ["", "-0.1"]],
  ["lag:n", ["007", "NA", "x"], ["", "007", ""]],
  ["lead:n", ["x", "NA", "1.50"], ["", "1.50", ""]],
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
  const { stderr } = await csvu(["window", "-a", spec], lines("id,n", "a,1", "b,2", "Total,3"));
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

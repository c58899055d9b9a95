import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { read, write } from "../../src/index.js";
import { inFolder } from "../helpers/csvu.js";

const values = async (type, cells, options = {}) => {
  const text = `k;a\n${cells.map((cell) => `x;${cell}\n`).join("")}`;
  return (await read({ text }, { ...options, types: { a: type } }).toArray()).map(({ a }) => a);
};

test.each([
  ["number", ["1.200", "3,50 €", "(2,00)", "NA", ""], [1200, 3.5, -2, null, null]],
  ["number", ["12%", "6.02e23"], [0.12, 6.02e23]],
  ["integer", ["007", "2.0", "-9007199254740991"], [7, 2, -9007199254740991]],
  ["bigint", ["9007199254740993", "-"], [9007199254740993n, null]],
  ["date", ["01/02/2024", "13/02/2024 14:30", "n/a"], ["2024-02-01", "2024-02-13T14:30:00", null]],
  ["month", ["Jan 2024"], ["2024-01"]],
  ["time", ["2:30 PM"], ["14:30:00"]],
  ["boolean", ["TRUE", "false", "NA"], [true, false, null]],
  ["string", ["NA", "007", ""], ["NA", "007", null]],
])("the type %s reads %j", async (type, cells, expected) => {
  expect(await values(type, cells)).toEqual(expected);
});

test.each([
  ["integer", "2.5", "is not an integer"],
  ["integer", "1.000", "two ways"],
  ["integer", "9007199254740993", "past 2^53"],
  ["number", "9007199254740993", "past 2^53"],
  ["number", "1e999", "past 2^53"],
  ["date", "01/02/2024", "day or the month first"],
  ["date", "14:30", "is not a date"],
  ["boolean", "yes", "true or false"],
])("the type %s refuses %s", async (type, cell, message) => {
  const expected = { code: "value", file: undefined, line: 3, field: "a", message: expect.stringContaining(message) };
  await expect(values(type, ["", cell])).rejects.toMatchObject(expected);
});

test("the reading options settle what the cells leave open", async () => {
  expect(await values("integer", ["1.000"], { decimalMark: "," })).toEqual([1000]);
  expect(await values("date", ["01/02/2024"], { dateOrder: "mdy" })).toEqual(["2024-01-02"]);
  expect(await values("string", ["?", "NA"], { missing: ["?"] })).toEqual([null, "NA"]);
});

test("invalid rows are skipped in the order of the file, and the others keep their lines", async () => {
  const cells = Array.from({ length: 1500 }, (_, n) => (n % 7 < 2 ? `x${n}` : `${n}`));
  const seen = [];
  const onInvalid = async (error, [cell]) => seen.push([error.line, cell]);
  const options = { types: { n: "integer" }, lineField: "at", onInvalid } as const;
  for await (const { n, at } of read(Readable.from(["n\n", ...cells.map((cell) => `${cell}\n`)]), options))
    seen.push([at, `${n}`]);
  expect(seen).toEqual(cells.map((cell, n) => [n + 2, cell]));
});

test("a typed field must exist, and takes the spelling of its key", async () => {
  const types = { qty: "integer" } as const;
  expect(await read({ text: "QTY,b\n1,2\n" }, { types }).toArray()).toEqual([{ qty: 1, b: "2" }]);
  expect(await read({ text: "" }, { types }).toArray()).toEqual([]);
  await expect(read({ text: "a\n1\n" }, { types }).toArray()).rejects.toMatchObject({ code: "field" });
  await expect(values("int", ["1"])).rejects.toMatchObject({ code: "usage" });
});

test.each(["jsonl", "xlsx"])("a number of %s keeps its point, whatever the mark of the texts", async (format) => {
  inFolder();
  await write(`a.${format}`, [
    { paid: 1.125, day: "2024-01-31" },
    { paid: 2.5, day: null },
  ]);
  expect(await read(`a.${format}`, { types: { paid: "number", day: "date" }, decimalMark: "," }).toArray()).toEqual([
    { paid: 1.125, day: "2024-01-31" },
    { paid: 2.5, day: null },
  ]);
});

test("what a mutator throws keeps its class, and gets the place", async () => {
  inFolder({ "a.csv": "a\n1\nx\n" });
  const error = await read("a.csv", { mutators: { a: BigInt } })
    .toArray()
    .catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SyntaxError);
  expect(error).toMatchObject({ file: "a.csv", line: 3, field: "a" });
});

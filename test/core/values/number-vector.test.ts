import { expect, test } from "vitest";
import { RowBuffer } from "../../../src/core/table/index.js";
import { CellKind, Decimal, NumberColumn, decimalFormatter, numberFormatter } from "../../../src/core/values/index.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

const PIECES = [..."0 1 7 12 250 999 00 1234567 - . , .5 ,5 ,000 .000 NA n/A NaN null % ％ $ € e x".split(" "), " "];
const SPELLINGS = [
  {},
  { decimalMark: "." },
  { decimalMark: "," },
  { decimalMark: ".", missing: new Set(["999", "x"]) },
  { decimalMark: ",", missing: new Set(["null"]) },
  { decimalMark: ".", hasPercentages: true },
  { decimalMark: ".", hasBareNumbers: true },
  { hasBothMarks: true },
];

function watchedColumn(spelling) {
  const said = [];
  const say = (message) => said.push(message);
  const notes = { note: say, warn: say, decider: () => say };
  return { said, column: new NumberColumn({ name: "t", header: { names: ["n"] }, notes }, 0, spelling) };
}

const parsed = (column, row) => {
  const kind = column.parse(row);
  return kind === "number" ? column.exact.toFixed() : kind;
};

function throughVector(column, batch) {
  const { kinds, units, scale, scales, missing, odd } = column.vector(batch);
  const count = (kind) => kinds.subarray(0, batch.length).filter((other) => other === kind).length;
  expect([missing, odd]).toEqual([count(CellKind.missing), count(CellKind.odd)]);
  return [...batch].map((row, at) => {
    if (kinds[at] !== CellKind.number) return kinds[at] === CellKind.odd ? parsed(column, row) : "missing";
    return new Decimal(BigInt(units[at] / 10 ** (scale - scales[at])), scales[at]).toFixed();
  });
}

test.each(SPELLINGS)("a vector gives the numbers and messages of reading row by row, under %j", (spelling) => {
  const random = new SeededRandom(7);
  const below = (count) => random.below(count);
  const cell = () => Array.from({ length: below(5) }, () => PIECES[below(below(2) ? 15 : PIECES.length)]).join("");
  const rows = new RowBuffer(1);
  for (let round = 0; round < 20; round++) {
    const [plain, fast] = [watchedColumn(spelling), watchedColumn(spelling)];
    for (let turn = 0; turn < 3; turn++) {
      rows.clear();
      for (let count = below(30); count > 0; count--) rows.addCells([cell()]);
      const batch = rows.batch();
      expect(throughVector(fast.column, batch)).toEqual([...batch].map((row) => parsed(plain.column, row)));
    }
    expect(fast.said).toEqual(plain.said);
  }
  rows.dispose();
});

test("a vector reads every length and every place of the point, also after small integers", () => {
  const rows = new RowBuffer(1);
  for (let length = 1; length <= 17; length++) {
    const digits = "98765432109876543".slice(0, length);
    const spelled = Array.from({ length: length + 1 }, (_, at) => `${digits.slice(0, at)}.${digits.slice(at)}`);
    for (const cell of [digits, ...spelled, `${digits}:`, `/${digits}`]) {
      rows.clear();
      for (const text of ["5", "0", "9999", cell, `-${cell}`, "12"]) rows.addCells([text]);
      const [plain, fast] = [watchedColumn({ decimalMark: "." }), watchedColumn({ decimalMark: "." })];
      const batch = rows.batch();
      expect(throughVector(fast.column, batch)).toEqual([...batch].map((row) => parsed(plain.column, row)));
    }
  }
  rows.dispose();
});

test("the kernel settles signs, thousands and the usual missing texts", () => {
  const rows = new RowBuffer(1);
  for (const cell of ["-1.234,5", "7", "", "NA", "0,25", "5 kg"]) rows.addCells([cell]);
  const { units, kinds, scale } = watchedColumn({ decimalMark: "," }).column.vector(rows.batch());
  expect([...units.subarray(0, 6)]).toEqual([-123450, 700, 0, 0, 25, 0]);
  expect([...kinds.subarray(0, 6)]).toEqual([0, 0, 1, 1, 0, 2]);
  expect(scale).toBe(2);
  rows.dispose();
});

test.each(SPELLINGS)("amounts are read from their bytes as from their text, under %j", (spelling) => {
  const random = new SeededRandom(3);
  const forms = ["#", "$#", "-$#", "(#)", "# €", "#%", "-#%", "EUR #", "# kr.", "kr. #", "# CR", " # ", "#-", "USD#"];
  const groups = ["", ",", ".", " ", "'", "\u00a0", "\u202f"];
  const rows = new RowBuffer(1);
  for (let round = 0; round < 20; round++) {
    const [plain, fast] = [watchedColumn(spelling), watchedColumn(spelling)];
    const own = [random.pick(forms), random.pick(forms), random.pick(forms)];
    for (let count = 0; count < 60; count++) {
      const whole = random.pick(["0", "7", "012", "250", "1234", ""]);
      const rest = random.some(4, () => random.pick(groups) + random.pick(["000", "125", "125", "5", "50"]));
      const text = random.pick(own).replace("#", whole + rest.join(""));
      const seen = (column, kind) => (kind === "number" ? [column.exact.toFixed(), column.currency] : kind);
      const expected = seen(plain.column, plain.column.parseText(text));
      expect([text, seen(fast.column, fast.column.parse(rows.addCells([text])))]).toEqual([text, expected]);
    }
  }
  rows.dispose();
});

test.each(["0", "0.00", "#.##0,000", "0.0%", "£#,##0.00"])(
  "short numbers are written as long ones by %s",
  (pattern) => {
    const random = new SeededRandom(5);
    const { column } = watchedColumn({ decimalMark: "." });
    const [write, writeExact] = [numberFormatter(pattern), decimalFormatter(pattern)];
    const digits = () => random.some(8, () => random.pick([0, 0, 4, 5, 9, 9])).join("") || "0";
    for (let count = 0; count < 500; count++) {
      const text = `${random.pick(["", "-"])}${digits()}.${digits()}`;
      column.parseText(text);
      expect(write(column, text)).toBe(writeExact(column.exact));
    }
  },
);

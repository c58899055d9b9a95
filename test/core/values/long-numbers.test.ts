import { expect, test } from "vitest";
import { DecimalList } from "../../../src/core/spill/index.js";
import { RowBuffer, Workspace } from "../../../src/core/table/index.js";
import { Decimal, NumberColumn } from "../../../src/core/values/index.js";
import { csvu, lines } from "../../helpers/csvu.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

const ROUNDS = 2000;
const random = new SeededRandom(11);
const digits = (count) => Array.from({ length: count }, () => random.below(10)).join("");
const signed = (text) => (random.below(2) ? `-${text}` : text);
const double = () => Number(`0.${digits(25)}e${random.below(22) - 5}`);

function newColumn(decimalMark) {
  const notes = { decider: () => () => {} };
  return new NumberColumn({ name: "t", header: { names: ["n"] }, notes }, 0, { decimalMark });
}

function* read(texts, decimalMark = ".") {
  const column = newColumn(decimalMark);
  const rows = new RowBuffer(1);
  for (const text of texts) {
    rows.clear();
    rows.addCells([text.replace(".", decimalMark)]);
    expect(column.parse(rows.batch().at(0)), text).toBe("number");
    yield [text, column];
  }
  rows.dispose();
}

/** Halfway between two doubles, and one in the last digit to either side. */
function nearTies() {
  const scale = random.below(3);
  const odd = 2n ** 53n + 2n * BigInt(digits(15)) + 1n;
  const units = odd * 5n ** BigInt(scale) * 2n ** BigInt(random.below(3));
  return [-1n, 0n, 1n].map((step) => new Decimal(units + step, scale).toFixed());
}

test.each([".", ","])("long numbers with the mark %s keep their digits, and get the nearest double", (mark) => {
  const texts = Array.from({ length: ROUNDS }, () => [
    signed(`${digits(1 + random.below(12))}.${digits(6 + random.below(12))}`),
    signed(`0.${"0".repeat(random.below(8))}${digits(14 + random.below(5))}`),
    signed(digits(15 + random.below(6))),
    signed(Decimal.of(double()).toFixed()),
    signed(Decimal.of(double().toPrecision(17)).toFixed()),
    Decimal.of(2 ** (random.below(70) - 12)).toFixed(),
    signed(double().toExponential(random.below(18))),
    `${digits(1 + random.below(3))}E${random.below(22)}`,
    ...nearTies(),
  ]).flat();
  for (const [text, { exact, value, pastDouble }] of read(texts, mark)) {
    const isRight = exact.toFixed() === Decimal.of(text).toFixed() && value === Number(text);
    if (!isRight || (!pastDouble && Decimal.of(value).compare(exact) !== 0)) expect.fail(`${text} is read as ${value}`);
  }
});

test.each([
  "1.e5",
  "1e",
  "1e+",
  "e5",
  "-",
  "-e5",
  "1e5.0",
  "1e1000",
  "1.2.3e4",
  "1e5e5",
  "12345678901234567.",
  "1,5e3",
  "-.5e1",
])("%j is read from its bytes as from its text", (text) => {
  const rows = new RowBuffer(1);
  rows.addCells([text]);
  const [fromBytes, fromText] = [newColumn("."), newColumn(".")];
  expect(fromBytes.parse(rows.batch().at(0))).toBe(fromText.parseText(text));
  expect(fromBytes.exact).toEqual(fromText.exact);
  rows.dispose();
});

test("nearly all doubles that a program wrote are known to fit one", () => {
  const texts = Array.from({ length: 1000 }, () => String(Number(`${1 + random.below(999)}.${digits(25)}`)));
  let pastDouble = 0;
  for (const [, column] of read(texts)) if (column.pastDouble) pastDouble++;
  expect(pastDouble).toBeLessThan(20);
});

// All of these have the double 0.30000000000000004, but the first.
const NEIGHBOURS = ["0.3", "0.30000000000000003", "0.30000000000000004", "0.300000000000000041", "0.30000000000000005"];
const shuffled = lines("n", ...[3, 2, 4, 0, 1].map((at) => NEIGHBOURS[at]));

test.each([
  [["sort", "-f", "n"], lines("n", ...NEIGHBOURS)],
  [["top", "-f", "n", "-n", "3"], lines("n", ...NEIGHBOURS.slice(2).reverse())],
  [["groupby", "-a", "max:n", "-a", "sum:n"], lines("n_max,n_sum", "0.30000000000000005,1.500000000000000161")],
])("%j tells apart numbers that share a double", async (args, stdout) => {
  expect(await csvu(args, shuffled)).toEqual({ exit: 0, stdout, stderr: "" });
});

test("a full-width percent sign in front keeps a cell text in code, as the plain one does", async () => {
  const { stdout } = await csvu(["put", "$t = typeof $n"], lines("n", "%12", "％12"));
  expect(stdout).toBe(lines("n,t", "%12,string", "％12,string"));
});

test("a leading zero marks a code before a full-width digit too", async () => {
  const { stdout } = await csvu(["put", "$t = typeof $n"], lines("n", "0７7"));
  expect(stdout).toBe(lines("n,t", "0７7,string"));
});

test.each([0, 2 ** 28])("a list of decimals gives back what was set last, with %i bytes", (budget) => {
  const workspace = new Workspace(budget);
  const list = new DecimalList(workspace);
  const expected = new Map();
  for (let round = 0; round < 3000; round++) {
    const id = 8000 + random.below(400);
    const value = random.below(8)
      ? new Decimal(BigInt(signed(digits(1 + random.below(40)))), random.below(25))
      : undefined;
    list.set(id, value);
    expected.set(id, value?.toFixed());
  }
  for (let id = 7990; id < 8410; id++) expect(list.get(id)?.toFixed()).toBe(expected.get(id));
  list.clear();
  expect([...expected.keys()].filter((id) => list.get(id))).toEqual([]);
  workspace.dispose();
});

import { expect, test } from "vitest";
import { formatNumber, isCode, readNumber, startsAsWord } from "../../../src/core/values/index.js";
import { csvu, lines } from "../../helpers/csvu.js";

const column = (...cells) => lines("id;n", ...cells.map((cell) => `x;${cell}`));
const sum = (input, ...args) => csvu(["sum", "-f", "n", ...args], input);

test.each([
  [" +12 ", "12"],
  ["1,234.50", "1234.5"],
  ["1.234,50", "1234.5"],
  ["1\u202f234,5\u00a0€", "1234.5"],
  ["CHF-1’234.50", "-1234.5"],
  ["₹12,34,567.80", "1234567.8"],
  ["\u221212,5", "-12.5"],
  ["12,5\u2212", "-12.5"],
  ["\u200e-12.5", "-12.5"],
  ["- 12,50 EUR", "-12.5"],
  ["12,50 zł", "12.5"],
  ["$   (1,200.00)", "-1200"],
  ["R$ 7,25", "7.25"],
  [" $ -   ", "0"],
  ["1,234E+05", "123400"],
  [".5e-2", "0.005"],
  ["1e400", `1${"0".repeat(400)}`],
])("reads %j", async (cell, plain) => {
  expect(await sum(column(cell))).toEqual({ exit: 0, stdout: lines("n", plain), stderr: "" });
});

test.each([
  ...["12kg", "#DIV/0!", "0x1F", "Infinity", "1e99999", "TOP 10", "EUR100", "12,-", "1-2", "--5"],
  ...["(-5)", "(5", "$5€", "1,23,4", "1.234.5", "12 34", "2024-01-31", "31.01.2024", "."],
])("refuses %j", async (cell) => {
  const { exit, stderr } = await sum(column("1", cell));
  expect(exit).toBe(2);
  expect(stderr).toMatch(/stdin:3: .* in field "n" is not a number/);
});

test.each(["en-US", "en-IN", "de-DE", "de-CH", "fr-FR", "sv-SE", "nl-NL", "pt-BR", "pl-PL", "he-IL"])(
  "reads amounts as %s writes them",
  (locale) => {
    for (const style of [{}, { currencySign: "accounting" }, { currencyDisplay: "code" }]) {
      const format = new Intl.NumberFormat(locale, { style: "currency", currency: "EUR", ...style });
      for (const amount of [-1234567.89, 0.05, 1000]) {
        const readings = readNumber(format.format(amount));
        expect(Number(readings?.["."] ?? readings?.[","]), format.format(amount)).toBe(amount);
      }
    }
  },
);

test.each([
  ["its own later cell", column("1.234", "0,5"), "1234.5"],
  ["its own cells before another column's", "n;m\n1.234;0,5\n0.5;0,5\n", "1.734"],
  ["another column's decimals", "n;m\n1.234;0,5\n", "1234"],
  ["another column's thousands", "n;m\n1,234;1,234,567\n", "1234"],
  ["decimals before dotted IDs", "n;m;id\n1.234;0.5;12.345.678\n", "1.234"],
])("takes the decimal mark from %s", async (_, input, total) => {
  const stderr = total === "1234" && input.includes("\n1.234") ? expect.stringMatching(/note: .*--decimal-mark/) : "";
  expect(await sum(input)).toEqual({ exit: 0, stdout: lines("n", total), stderr });
});

test("names --decimal-mark when nothing settles it", async () => {
  const stderr = expect.stringContaining("--decimal-mark");
  expect(await sum("n;host\n1.234;192.168.100.200\n")).toEqual({ exit: 0, stdout: "n\n1.234\n", stderr });
  expect(await sum(column("1,234"))).toEqual({ exit: 2, stdout: "", stderr });
  expect((await sum(column("1,234"), "--decimal-mark", ",")).stdout).toBe("n\n1.234\n");
});

test("refuses a late cell that overturns an assumed point", async () => {
  const { exit, stderr } = await sum(column(...Array(1200).fill("1.234"), "0,5"));
  expect(exit).toBe(2);
  expect(stderr).toMatch(/stdin:1202: .*decimal point/);
});

test("refuses to add up two currencies", async () => {
  expect((await sum(column("$5", "6", "€7"))).stderr).toContain("two currencies in one total, $ and €");
});

test("code sees addresses and long integers as text", async () => {
  const { stdout } = await csvu(["add-fields", "-f", "t", "-e", "typeof $n"], column("192.168.100.200"));
  expect(stdout).toContain(",string");
  expect(["007", "9,007,199,254,740,993", "9007199254740991", "0.5"].map(isCode)).toEqual([true, true, false, false]);
});

test.each([
  [0.1 + 0.2, "0.3"],
  [-0, "0"],
  [2 / 3, "0.666666666666667"],
  [1.5e-7, "0.00000015"],
  [2 ** 53 - 1, "9007199254740991"],
  [1e21, "1e+21"],
  [Number.MAX_VALUE, "1.79769313486232e+308"],
])("writes the computed number %d as %s", (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

test.each([
  ["Oslo", true],
  ["C12", true],
  ["ABC5", true],
  ["EUR5", false],
  ["EUR 5", false],
  ["kr", false],
  ["R$5", false],
  ["5abcd", false],
  ["@[`{", false],
  ["Köln", false],
  ["", false],
])("tells from its bytes whether %j starts as a word", (cell, expected) => {
  const text = Buffer.from(`x${cell}1abc`);
  expect(startsAsWord(text, 1, 1 + Buffer.byteLength(cell))).toBe(expected);
  if (expected) expect(readNumber(cell)).toBeUndefined();
});

test.each(["0", "-007", "1.250", "-999.000", "0.250", "1234.567", "1.25", "12-5", "12/5", "1:30"])(
  "the short cut for %s agrees with the full pattern, which a space brings in",
  (text) => expect(readNumber(text)).toEqual(readNumber(` ${text}`)),
);

test("no character that starts a word can start a number", () => {
  for (let code = 0x80; code < 0xd800; code++) {
    const character = String.fromCharCode(code);
    const bytes = Buffer.from(character);
    if (startsAsWord(bytes, 0, bytes.length) && readNumber(`${character}1`)) expect.fail(character);
  }
  expect(startsAsWord(Buffer.from("東京"), 0, 6)).toBe(true);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { Decimal } from "../../../src/core/values/index.js";
import { csvu, lines } from "../../helpers/csvu.js";

const SCALE = 18;
// Sizes around 2^52 and 15 digits are where the sum changes from doubles to BigInt.
const units = fc.oneof(...[3n, 15n, 16n, 30n].map((digits) => fc.bigInt(-(10n ** digits), 10n ** digits)));
const amount = fc.tuple(units, fc.constantFrom(0, 0, 2, 3, 15, SCALE));

function spell(value, scale, mark, thousands) {
  const digits = String(value < 0n ? -value : value).padStart(scale + 1, "0");
  const whole = digits.slice(0, digits.length - scale).replace(/\B(?=(\d{3})+$)/g, thousands);
  return (value < 0n ? "-" : "") + whole + (scale > 0 ? mark + digits.slice(-scale) : "");
}

test("a sum equals that of BigInts, however the numbers are written", async () => {
  const style = fc.constantFrom([".", ""], [",", ""], [".", ","], [",", "."], [",", "\u202f"], [".", "'"]);
  const property = fc.asyncProperty(fc.array(amount, { maxLength: 60, size: "max" }), style, async (amounts, marks) => {
    const cells = [[5n, 1], ...amounts];
    const total = cells.reduce((sum, [value, scale]) => sum + value * 10n ** BigInt(SCALE - scale), 0n);
    const input = lines("a;n", ...cells.map(([value, scale]) => `x;${spell(value, scale, ...marks)}`));
    const { stdout } = await csvu(["sum", "-f", "n"], input);
    expect(stdout).toBe(lines("n", spell(total, SCALE, ".", "").replace(/\.?0*$/, "")));
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test("a quotient has 15 digits and is within half of the last", () => {
  const property = fc.property(fc.bigInt(1n, 10n ** 14n), fc.bigInt(1n, 10n ** 20n), (dividend, divisor) => {
    const { units, scale } = new Decimal(dividend, 0).dividedBy(new Decimal(divisor, 0));
    const miss = units * divisor - dividend * 10n ** BigInt(scale);
    expect(String(units)).toMatch(/^(\d{15}|10{15})$/);
    expect(2n * (miss < 0n ? -miss : miss)).toBeLessThanOrEqual(divisor);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("halves round away from zero", () => {
  expect(["1.005", "-1.005", "-0.004"].map((text) => Decimal.of(text).round(2).toFixed())).toEqual([
    "1.01",
    "-1.01",
    "0.00",
  ]);
});

test.each(["", "-", "e5", "NaN"])("%j is not a decimal", (text) => {
  expect(() => Decimal.of(text)).toThrow(RangeError);
});

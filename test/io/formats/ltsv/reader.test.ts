import fc from "fast-check";
import { expect, test } from "vitest";
import { convertFrom, quotedCsv, throughFormat } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

test("splits at the first colon, and collects every name", async () => {
  expect(await convertFrom("ltsv", "a:1:2\t\r\n\nb: x\ta:\n")).toEqual(printed("a,b\n1:2,\n, x\n"));
});

test("refuses a pair with no colon", async () => {
  expect(await convertFrom("ltsv", "a:1\na:2\tb\n")).toEqual(refused('stdin:2: "b" has no colon'));
});

test("any table without tabs and line breaks comes back", async () => {
  const cell = fc.string({ unit: "grapheme", maxLength: 5 });
  const property = fc.asyncProperty(fc.array(fc.tuple(cell, cell), { minLength: 1 }), async (rows) => {
    const csv = quotedCsv([["a", "b"], ...rows]);
    expect(await throughFormat("ltsv", csv)).toBe(csv);
  });
  await fc.assert(property, { seed: 7, numRuns: 50 });
});

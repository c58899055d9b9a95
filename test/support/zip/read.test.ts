import fc from "fast-check";
import { expect, test } from "vitest";
import { CsvuError } from "../../../src/core/diagnostics/index.js";
import { readZip, zipBytes } from "../../../src/support/zip/index.js";

const TEXT = "and so on, ".repeat(50);
const pack = async (stored = false) =>
  Buffer.from(await zipBytes([{ name: "é/a.txt", content: Buffer.from(TEXT), stored }]));
const texts = (bytes: Buffer, limit = 2 ** 20) =>
  readZip(bytes, "a.zip", limit).map((entry) => entry.read().toString());

test.each([true, false])("reads what was written (stored: %s)", async (stored) => {
  const bytes = await pack(stored);
  expect(readZip(bytes, "a.zip", 1000)).toMatchObject([{ name: "é/a.txt", size: TEXT.length }]);
  expect(texts(bytes)).toEqual([TEXT]);
});

test("refuses an archive that states more than the limit, before reading an entry", async () => {
  const bytes = await pack();
  expect(() => readZip(bytes, "a.zip", TEXT.length - 1)).toThrow(/unpacks to more than/);
});

test("refuses an entry that inflates past its stated size", async () => {
  const bytes = await pack();
  bytes.writeUInt32LE(10, bytes.indexOf("PK\x01\x02") + 24);
  expect(() => texts(bytes)).toThrow(/does not unpack to its stated size/);
});

test("refuses an archive that is cut anywhere", async () => {
  const bytes = await pack();
  for (let length = 0; length < bytes.length; length++) {
    expect(() => texts(bytes.subarray(0, length))).toThrow(/not a zip archive, or a damaged one/);
  }
});

test.each([true, false])("a changed byte never gives other content (stored: %s)", async (stored) => {
  const bytes = await pack(stored);
  const property = fc.property(fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 }), (at, bits) => {
    const changed = Buffer.from(bytes);
    changed[at]! ^= bits;
    let result;
    try {
      result = texts(changed);
    } catch (error) {
      return error instanceof CsvuError;
    }
    return result.every((text) => text === TEXT);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

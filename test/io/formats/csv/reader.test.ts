import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { kernel } from "../../../../src/core/kernel/index.js";
import { DETECTION_WINDOW } from "../../../../src/io/input/detect-encoding.js";
import { csvu, lines } from "../../../helpers/csvu.js";
import { referenceRows, wellFormedCsv } from "../../../helpers/generated-csv.js";

afterEach(() => vi.restoreAllMocks());

it("gives every well-formed row to the kernel, also when the bytes arrive one by one", async () => {
  // Detection buffers the start of the input, so only what follows it reaches the reader in pieces.
  const start = `a,b,é\n${`1,2,${"x".repeat(1020)}\n`.repeat(DETECTION_WINDOW / 1024 + 2)}`;
  const scan = vi.spyOn(kernel, "scan");
  const property = fc.asyncProperty(wellFormedCsv({}), async (records) => {
    scan.mockClear();
    const singleBytes = [...Buffer.from(records.join(""))].map((byte) => Buffer.of(byte));
    const { stdout, stderr } = await csvu(["csv", "--keep-all-rows"], [start, ...singleBytes]);
    const wanted = referenceRows(start + records.join(""));
    expect({ rows: referenceRows(stdout), stderr }).toEqual({ rows: wanted, stderr: "" });
    const counts = scan.mock.results.map(({ value }) => value);
    expect(counts.reduce((sum, count) => sum + count, 0)).toBe(wanted.length - 1);
    expect(counts.filter((count) => count > 0).length).toBeGreaterThan(records.length);
  });
  await fc.assert(property, { seed: 3, numRuns: 25 });
});

it.each([
  [{ separator: "::" }, ["--sep-char", "::"]],
  [{ escape: "\\" }, ["--sep-char", ",", "--escape-char", "\\"]],
])("reads the dialect %j, which the kernel cannot, as csv-parse does", async (dialect, args) => {
  const property = fc.asyncProperty(wellFormedCsv(dialect), async (records) => {
    const { stdout } = await csvu(["csv", "--no-header", ...args], records.join(""));
    expect(referenceRows(stdout)).toEqual(referenceRows(records.join(""), dialect));
  });
  await fc.assert(property, { seed: 4, numRuns: 60 });
});

it("keeps the order of rows when odd records stand between ordinary ones", async () => {
  const input = 'a,b\n1,"x""y"\n2,5" disk\n\n3\n4,"z"\n5,last';
  for (const settings of [{}, { batchRows: 1 }]) {
    expect((await csvu(["csv"], input, settings)).stdout).toBe(
      lines("a,b", '1,"x""y"', '2,"5"" disk"', "3,", "4,z", "5,last"),
    );
  }
});

it("counts the line ends inside quotes in the line of an error", async () => {
  const { exit, stderr } = await csvu(["csv"], 'a,b\n1,"x\r\ny\nz"\n2,ok\n3,4,5\n');
  expect(exit).toBe(2);
  expect(stderr).toContain(":6: the record has 3 cells for 2 fields");
});

it("reads a record that is many times the size of its window", async () => {
  const input = lines("a,b", `1,"${'é"",\n'.repeat(400_000)}"`, "2,x");
  expect((await csvu(["csv"], input)).stdout === input).toBe(true);
});

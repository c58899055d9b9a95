import { expect, it } from "vitest";
import { csvu } from "../../support/csvu.js";

const ABOVE = "a,b\n1,2\n";

it.each([
  ["a short row", "3\n", "3,\n"],
  ["empty extra cells", "3,4,,\n", "3,4\n"],
])("repairs %s with a warning", async (_, record, repaired) => {
  const stderr = expect.stringContaining(":3: warning:");
  expect(await csvu(["csv"], ABOVE + record)).toEqual({ exit: 0, stdout: ABOVE + repaired, stderr });
});

it.each([
  ["extra cells", "3,4,5\n", "--lenient", '3,"4,5"\n'],
  ["an unclosed quote", '3,"x\n4,y\n', "--quote-char ''", '3,"""x"\n4,y\n'],
  ["a quote that a later record closes", '3,"x\n4,"y"\n', "--quote-char ''", '3,"""x"\n4,y\n'],
  ["inner quotes that are not doubled", '3,"a "b" c, d"\n', "--quote-char ''", '3,"a ""b"" c, d"\n'],
  ["text after a closing quote", '3,"x" y\n', "--quote-char ''", '3,"""x"" y"\n'],
])("refuses %s at the record's first line, and --lenient repairs it", async (_, record, remedy, repaired) => {
  const refused = await csvu(["csv"], ABOVE + record);
  expect(refused).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining("stdin:3: ") });
  expect(refused.stderr).toContain(remedy);
  const stderr = expect.stringContaining(":3: warning:");
  expect(await csvu(["csv", "--lenient"], ABOVE + record)).toEqual({ exit: 0, stdout: ABOVE + repaired, stderr });
});

it.each(['3, "x, y"\n', '3,"x, y" \n'])("names --trim for spaces outside quotes in %j", async (record) => {
  expect((await csvu(["csv"], ABOVE + record)).stderr).toContain("give --trim");
  expect((await csvu(["csv", "--trim"], ABOVE + record)).stdout).toBe(`${ABOVE}3,"x, y"\n`);
});

it.each(["3\n", "3,4,\n", "\n", '3,5" disk\n'])("refuses %j with --strict", async (record) => {
  const stderr = expect.stringMatching(/stdin:3: .*--strict/);
  expect(await csvu(["csv", "--strict"], ABOVE + record)).toEqual({ exit: 2, stdout: "", stderr });
});

it.each([
  ["--max-record-size", "8", "3,456789\n", "3,4567890\n"],
  ["--max-fields", "3", "3,4,\n", "3,4,,\n"],
])("takes a record at %s and refuses one past it, also with --lenient", async (flag, limit, atLimit, past) => {
  expect((await csvu(["count", flag, limit], ABOVE + atLimit)).stdout).toBe("2\n");
  const stderr = expect.stringMatching(`stdin:3: .*${flag}`);
  expect(await csvu(["count", "--lenient", flag, limit], ABOVE + past)).toEqual({ exit: 2, stdout: "", stderr });
});

it("stops reading a long stream soon after a quote that is never closed", async () => {
  const piece = "3,4\n".repeat(16_384);
  let delivered = 0;
  function* stream() {
    yield `${ABOVE}3,"open\n`;
    for (; delivered < 2 ** 26; delivered += piece.length) yield piece;
  }
  const { stderr } = await csvu(["count", "--max-record-size", "1M"], stream());
  expect(stderr).toMatch(/stdin:3: .*never closed.*--max-record-size/);
  expect(delivered).toBeLessThan(4 * 2 ** 20);
});

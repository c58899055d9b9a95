import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

const info = async (input: string | Buffer, ...args: string[]) =>
  JSON.parse((await csvu(["info", "--json", ...args], input)).stdout) as Record<string, unknown>;

it("describes Excel's Unicode text as one object with typed values", async () => {
  expect(await info(Buffer.from("\ufeffa;x\tb\r\n1\t2\r\n", "utf16le"))).toEqual({
    field_count: 2,
    data_row_count: 1,
    header_row_count: 1,
    row_count: 2,
    fields: ["a;x", "b"],
    sep_char: "tab",
    quote_char: '"',
    escape_char: '"',
    encoding: "utf-16le",
    bom: true,
    line_end: "crlf",
    skipped_lines: 0,
  });
});

it.each([
  ["cr", "a,b\r1,2\r"],
  ["lf", 'a,b\n1,"x\r\ny"\n2,3'],
  ["mixed", `a,b\n${"1,2\n".repeat(100_000)}3,4\r\n5,6\n`],
])("finds the line end %s between the records of the whole input", async (name, input) => {
  expect(await info(input)).toMatchObject({ line_end: name });
});

it("counts no header row with --no-header", async () => {
  expect(await info("1,2\n", "--no-header")).toMatchObject({ header_row_count: 0, row_count: 1 });
});

it("writes the object to a file whose name ends in .json", async () => {
  inFolder();
  await csvu(["info", "-o", "facts.json"], "a,b\n1,2\n");
  expect(JSON.parse(readFileSync("facts.json", "utf8"))).toMatchObject({ data_row_count: 1 });
});

it("refuses --json beside another format", async () => {
  const { exit, stderr } = await csvu(["info", "--json", "--to", "tsv"], "a\n");
  expect(exit).toBe(2);
  expect(stderr).toMatch(/--json.*--to/);
});

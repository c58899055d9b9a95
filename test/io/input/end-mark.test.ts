import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";
import { convertFrom } from "../../helpers/formats.js";

test.each([
  ["csv", "a\r\n1\r\n\x1a"],
  ["csv", "a\n1\x1a"],
  ["fixed", "a\n1\n\x1a"],
  ["json", '[{"a":1}]\x1a'],
  ["jsonl", '{"a":1}\n\x1a'],
  ["yaml", "- a: 1\n\x1a"],
  ["md", "|a|\n|-|\n|1|\n\x1a"],
  ["ltsv", "a:1\n\x1a\x1a"],
])("a last Ctrl-Z is not text in %s: %j", async (format, input) => {
  const stderr = expect.stringContaining("note: a Ctrl-Z");
  expect(await convertFrom(format, input)).toEqual({ exit: 0, stdout: "a\n1\n", stderr });
});

test("a Ctrl-Z before the end is text", async () => {
  const { stdout } = await convertFrom("csv", "a,b\n1,\x1a\n", "--to", "jsonl");
  expect(JSON.parse(stdout)).toEqual({ a: 1, b: "\x1a" });
});

test("an edit keeps the Ctrl-Z last", async () => {
  inFolder({ "in.csv": "a,b\r\n2,y\r\n1,x\r\n\x1a" });
  await csvu(["sort-rows", "--by-field", "a", "--inplace", "in.csv"]);
  expect(readFileSync("in.csv", "utf8")).toBe("a,b\r\n1,x\r\n2,y\r\n\x1a");
});

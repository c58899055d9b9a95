import { expect, test } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";
import { convertFrom } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

const SAMPLES = [
  ["paras", "a: é\nb: 2\n", "a,b\né,2\n"],
  ["blocks", "é\n2\n", "é,2\n"],
  ["blocks:ruled", "é\n----\n2\n", "é,2\n"],
  ["blocks:marks", "é +\n2\n", "é,2\n"],
  ["lines:2", "é\n2\n", "é,2\n"],
  ["tabs", "a\tb\né\t\t2\n", "a,b\né,2\n"],
  ["tdb", "\\fields{a,b}\n\\tuple{a=é,b=2}\n", "a,b\né,2\n"],
  ["bibtex", "@misc{é,\nb=2}\n", "entrytype,citekey,b\nmisc,é,2\n"],
];

test.each(SAMPLES)("%s is read in any encoding and with any line end", async (format, text, csv) => {
  const wide = Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
  expect(await convertFrom(format, wide)).toEqual(printed(csv));
  const narrow = Buffer.from(text.trimEnd().replaceAll("\n", "\r"), "latin1");
  expect(await convertFrom(format, narrow, "--encoding", "latin1")).toEqual(printed(csv));
  expect(await convertFrom(format, "")).toEqual(printed(""));
});

test.each(SAMPLES)("%s skips the lines that the options name", async (format, text, csv) => {
  const input = `@top{\nmore\n${text.replace("\n", "\n#{\n")}@end{\n\n`;
  const args = ["--comment-char", "#", "--skip-footer", "1"];
  expect(await convertFrom(format, input, "--skip-lines", "2", ...args)).toEqual(printed(csv));
  expect(await convertFrom(format, input, "--input-skip-until-pattern", "^(?!@top|more)", ...args)).toEqual(
    printed(csv),
  );
});

test.each(SAMPLES)("%s keeps to the limits and refuses a separator", async (format, text) => {
  expect(await convertFrom(format, text, "--max-fields", "1")).toEqual(refused("raise --max-fields"));
  expect(await convertFrom(format, text, "--max-record-size", "3")).toEqual(refused("raise --max-record-size"));
  expect(await convertFrom(format, text, "--sep-char", ";")).toEqual(refused(`does not apply to the format ${format}`));
});

test("says so when skipping leaves nothing", async () => {
  expect((await convertFrom("blocks", "a\n", "--skip-lines", "1")).stderr).toContain("leaves no line");
  expect(await convertFrom("blocks", "a\n", "--input-skip-until-pattern", "b")).toEqual(refused("no line matches"));
});

test("counts lines across chunks, with a footer held back", async () => {
  const input = `a\tb\r\n${"1\t2\r\n".repeat(60_000)}1\t2\t3\r\nend\r\n`;
  const { stderr } = await csvu(["count", "--from", "tabs", "--skip-footer", "1"], input);
  expect(stderr).toContain("stdin:60002: the record has 3 cells");
});

test("names the line of bytes that are not text", async () => {
  const input = Buffer.concat([Buffer.from("é\n\nb"), Buffer.of(0xff)]);
  expect(await convertFrom("blocks", input, "--encoding", "utf-8")).toEqual(refused("stdin:3: bytes"));
});

test("widens records that have spilled", async () => {
  const { stdout } = await csvu(["convert", "--from", "blocks", "--memory", "1"], `${"a\n\n".repeat(40_000)}b\nc`);
  expect(stdout).toBe(`${"a,\n".repeat(40_000)}b,c\n`);
});

test("a comment in paras takes its continuation with it", async () => {
  expect(await convertFrom("paras", "a : 1 \n# b\n c\n", "--comment-char", "#", "--trim")).toEqual(printed("a\n1\n"));
});

test.each([
  ["csv", ["--names", "a"], "--names does not apply"],
  ["blocks", ["--marks", "a b c"], "one of blocks:marks"],
  ["bibtex", ["--no-header"], "--no-input-header does not apply"],
  ["paras", ["--keep-empty-rows"], "--keep-empty-rows does not apply"],
  ["tabs", ["--comment-char", ""], "--comment-char is empty"],
  ["tabs:2", [], "cannot read the format"],
  ["csv", ["--to", "tdb"], "cannot write the format"],
])("%s refuses %j", async (format, args, message) => {
  expect(await convertFrom(format, "a\n", ...args)).toEqual(refused(message));
});

test("an option may be meant for only one of the inputs", async () => {
  inFolder({ "a.csv": "a:b\n1:2\n", "b.tdb": "\\fields{a,b}\\tuple{a=1,b=2}" });
  expect((await csvu(["cmp", "--sep-char", ":", "b.tdb", "a.csv"])).exit).toBe(0);
});

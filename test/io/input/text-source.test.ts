import { expect, it } from "vitest";
import { DETECTION_WINDOW } from "../../../src/io/input/detect-encoding.js";
import { csvu } from "../../helpers/csvu.js";

const TEXT = "name,city\nZoë,東京 😀\n";
const FILLER = "1,2\n".repeat(DETECTION_WINDOW / 4);
const utf16 = (text: string) => Buffer.from(text, "utf16le");
const latin1 = (text: string) => Buffer.from(text, "latin1");

it.each([
  ["UTF-8 with a BOM", Buffer.from(`\ufeff${TEXT}`)],
  ["UTF-16LE with a BOM", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE with a BOM", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE", utf16(TEXT)],
  ["UTF-16BE", utf16(TEXT).swap16()],
])("detects %s", async (_, input) => {
  expect(await csvu(["csv"], input)).toEqual({ exit: 0, stdout: TEXT, stderr: "" });
});

it.each([
  ["in the window", ""],
  ["after a window of ASCII", FILLER],
])("falls back to Windows-1252 %s, with a note", async (_, filler) => {
  const { stdout, stderr } = await csvu(["csv"], latin1(`a,b\n${filler}caf\xe9,\x805\n`));
  expect(stdout.endsWith("\ncafé,€5\n")).toBe(true);
  expect(stderr).toMatch(/note: .*Windows-1252; --encoding/);
});

it("refuses other bytes after UTF-8 at their line, and --lenient reads them as Windows-1252", async () => {
  const input = Buffer.concat([Buffer.from(`a,b\né,1\n${FILLER}`), latin1("\xfc,2\n")]);
  const stderr = expect.stringMatching(`stdin:${DETECTION_WINDOW / 4 + 3}: .*--encoding`);
  expect(await csvu(["count"], input)).toEqual({ exit: 2, stdout: "", stderr });
  const { stdout } = await csvu(["csv", "--lenient"], input);
  expect([stdout.slice(0, 8), stdout.slice(-4)]).toEqual(["a,b\né,1\n", "ü,2\n"]);
});

it.each([
  ["UTF-16 that is cut in a character", [], utf16("\ufeffa,b\n1,2").subarray(0, -1)],
  ["Windows-1252 with --strict", ["--strict"], latin1("a,b\n\xe9,1\n")],
])("refuses %s", async (_, args, input) => {
  const stderr = expect.stringMatching(/stdin:2: .*--encoding/);
  expect(await csvu(["csv", ...args], input)).toEqual({ exit: 2, stdout: "", stderr });
});

it("reads the encoding that is named", async () => {
  const result = await csvu(["csv", "--encoding", "windows-1250"], latin1("city\n\xa3\xf3d\x9f\n"));
  expect(result).toEqual({ exit: 0, stdout: "city\nŁódź\n", stderr: "" });
});

it("warns when --encoding contradicts the BOM", async () => {
  const { stderr } = await csvu(["csv", "--encoding", "windows-1252"], "\ufeffa\né\n");
  expect(stderr).toContain("the byte order mark says utf-8");
});

it.each([
  ["a PDF document", latin1("%PDF-1.7\n")],
  ["a PNG picture", latin1("\x89PNG\r\n\x1a\n")],
  ["binary data", Buffer.from(Array.from({ length: 512 }, (_, index) => (index * 37) % 256))],
])("says that it was given %s", async (kind, input) => {
  expect(await csvu(["csv"], input)).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(kind) });
});

import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

const onTerminal = { terminal: { columns: 80, color: true } };
const TABLE = lines("id,na\x1b]0;x\x07me", '1,"a\x1b[31m\x9b\rb\u202e"');
const LIVE = /[\x07\x9b\u202e]|\x1b(\]|\[31)|\r(?!\n)/;

test.each([
  "csv",
  "info",
  "stats -a mode",
  "list-field-names",
  "convert --to jsonl",
  "convert --to md",
  "map -e $_[1]",
  "view",
  "view --vertical",
  "transpose",
  "split --by-field 2",
])("%s gives no cell to a terminal with its control characters live", async (line) => {
  inFolder();
  const { exit, stdout, stderr } = await csvu(line.split(" "), TABLE, onTerminal);
  expect(exit, stderr).toBe(0);
  expect(stdout).not.toBe("");
  expect(stdout + stderr).not.toMatch(LIVE);
});

test("control characters are spelled out, and line ends and tabs stay", async () => {
  const { stdout } = await csvu(["csv", "--output-crlf"], 'a,b\n"x\ty\nz",\x1b[2J\n', onTerminal);
  expect(stdout).toBe('a,b\r\n"x\ty\nz",\\x1b[2J\r\n');
});

test("a pipe gets the exact bytes", async () => {
  expect((await csvu(["csv"], TABLE)).stdout).toBe(TABLE);
});

test("a command's own colours reach the terminal", async () => {
  expect((await csvu(["view"], "a\n1\n", onTerminal)).stdout).toContain("\x1b[1ma\x1b[0m");
});

test("a format that is not text is refused", async () => {
  const result = await csvu(["convert", "--to", "xlsx"], TABLE, onTerminal);
  expect(result).toMatchObject({ exit: 2, stdout: "", stderr: expect.stringContaining("-o") });
});

import { expect, test } from "vitest";
import { CATALOG } from "../../src/cli/catalog.js";
import { csvu } from "../helpers/csvu.js";

test("names every command under its job, on one screen", async () => {
  const { stdout } = await csvu(["--help"]);
  const words = new Set(stdout.split(/\s+/));
  expect(CATALOG.map(({ name }) => name).filter((name) => !words.has(name))).toEqual([]);
  expect(stdout).toMatch(/^ {2}Rows +.*\bgrep\b/m);
  expect(stdout.split("\n").length).toBeLessThan(40);
});

test("shows a command's own options and examples before the shared options", async () => {
  const { stdout } = await csvu(["sort-rows", "--help"]);
  expect(stdout).toMatch(/^Usage: csvu sort-rows[^]*--by-field FIELD[^]*^Example: [^]*--inplace/m);
});

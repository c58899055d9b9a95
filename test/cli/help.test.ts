import { expect, test } from "vitest";
import { CATALOG } from "../../src/cli/catalog.js";
import { csvu } from "../helpers/csvu.js";

test("names every command under its job, on one screen", async () => {
  const { stdout } = await csvu(["--help"]);
  const words = new Set(stdout.split(/\s+/));
  expect(CATALOG.map(({ name }) => name).filter((name) => !words.has(name))).toEqual([]);
  expect(stdout).toMatch(/^ {2}Rows +.*\bgrep\b/m);
  expect(stdout.split("\n").length).toBeLessThanOrEqual(50);
});

test("leads with the daily commands and their summaries", async () => {
  expect((await csvu(["--help"])).stdout).toMatch(/^ {2}select id,name +Keep some fields[^]*^All commands:/m);
});

test("shows a command's own options and examples on one screen, and points to the shared options", async () => {
  const { stdout } = await csvu(["sort-rows", "--help"]);
  expect(stdout).toMatch(/^Usage: csvu sort-rows[^]*--reverse[^]*^Example: [^]*^csvu help options/m);
  expect(stdout).not.toMatch(/--skip-lines|--ci\b/);
  expect(stdout.split("\n").length).toBeLessThanOrEqual(50);
});

test("shows the shared options under their best spellings, alone or after a command's own", async () => {
  const { stdout } = await csvu(["help", "options"]);
  expect(stdout).toMatch(/--sep-char[^]*--skip-lines[^]*--inplace/);
  expect(stdout).not.toMatch(/--input-sep-char|--input-skip-num-lines/);
  expect((await csvu(["sort-rows", "--help-all"])).stdout).toMatch(/--reverse[^]*^Example: [^]*--skip-lines/m);
});

test("gives the usage of the name that was typed", async () => {
  expect((await csvu(["filter", "--help"])).stdout).toMatch(/^Usage: csvu filter \[options\] CODE /);
});

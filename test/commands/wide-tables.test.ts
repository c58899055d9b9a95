// Every command takes a row of 20,000 columns, or refuses it at a stated limit.
import { expect, test } from "vitest";
import { CATALOG } from "../../src/cli/catalog.js";
import { csvu, inFolder, lines } from "../helpers/csvu.js";

const numbers = Array.from({ length: 20_000 }, (_, at) => at);
const [NAMES, CELLS] = [numbers.map((at) => `wide${at}`), numbers.map(String)];

const commands = await Promise.all(CATALOG.map(async (entry) => (await entry.load()).default));

/** The header and the first row, each with 20,000 more cells. */
function widened([header, row]) {
  const separator = /[,;\t]/.exec(header)?.[0] ?? ",";
  return lines([header, ...NAMES].join(separator), ...(row === undefined ? [] : [[row, ...CELLS].join(separator)]));
}

const record = Object.fromEntries(NAMES.map((name, at) => [name, CELLS[at]]));
const TABLE = lines(NAMES.join(), CELLS.join());

/** For the commands whose examples cannot be widened in that way. */
const OWN_CASES = {
  "convert-to-hash": { args: [], input: TABLE },
  count: { args: [], input: TABLE },
  csv: { args: [], input: TABLE },
  "get-cells": { args: ["--coordinate", "wide19999,2"], input: TABLE },
  labels: { args: ["--preset", "L7160", "--text", "{{ wide19999 }}", "-o", "labels.pdf"], input: TABLE },
  "replace-newline": { args: [], input: TABLE },
  gen: { args: ["-n", "1", "--eval-fields", "Array.from({ length: 20000 }, (_, at) => 'f' + at)", "-e", "[1]"] },
  paras2csv: { args: [], input: lines(...NAMES.map((name) => `${name}: 1`)) },
  patch: {
    args: ["changes.csv"],
    input: TABLE,
    files: { "changes.csv": lines("op,wide0,field,old,new", "changed,0,wide19999,19999,1") },
  },
  undo: {
    args: ["--journal", "edits.log"],
    input: TABLE,
    files: {
      "edits.log": lines(
        JSON.stringify({ time: "2025-03-01T09:00:00Z", rows: 1, changes: [{ at: 1, old: record, new: record }] }),
      ),
    },
  },
  replay: {
    args: ["edits.log"],
    input: TABLE,
    files: {
      "edits.log": lines(
        JSON.stringify({ time: "2025-03-01T09:00:00Z", rows: 1, changes: [{ at: 1, old: record, new: record }] }),
      ),
    },
  },
};

function caseOf({ name, examples }) {
  if (name in OWN_CASES) return OWN_CASES[name];
  const { args, input, files = {} } = examples.find((example) => example.input) ?? examples[0];
  const widen = (file, content) => (file.endsWith(".csv") ? widened(content) : lines(...content));
  return {
    args,
    input: input && widened(input),
    files: Object.fromEntries(Object.entries(files).map(([file, content]) => [file, widen(file, content)])),
  };
}

const readers = commands.filter(({ name, inputs }) => inputs?.length !== 0 || name in OWN_CASES);

test.each(readers.map((command) => [command.name, command]))("%s takes 20,000 columns", async (name, command) => {
  const { args, input = "", files } = caseOf(command);
  inFolder(files);
  const { exit, stderr } = await csvu([name, ...args], input);
  expect(exit === 2 ? stderr : "limit not reached").toMatch(/limit|at most/);
  expect(stderr).not.toContain("unexpected failure");
});

import { writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DETECTION_WINDOW } from "../../../src/io/input/detect-encoding.js";
import { makeCase } from "../../fuzz/cases.js";
import { outcome } from "../../fuzz/check.js";
import { inFolder } from "../../helpers/csvu.js";
import { cutAt } from "../../helpers/saved-file.js";

function casesWhere(isWanted, count) {
  const found = [];
  for (let number = 0; found.length < count; number++) {
    const made = makeCase("pipe", number);
    if (isWanted(made.bytes.length)) found.push({ ...made, number });
  }
  return found;
}

test.each([
  ["at any byte of a short file", casesWhere((size) => size < 200, 10)],
  [
    "at any of the last bytes, past what detection sees",
    casesWhere((size) => size > DETECTION_WINDOW && size < 2 * DETECTION_WINDOW, 3),
  ],
])("a pipe cut %s gives the table, notes and error of the file", async (_, cases) => {
  inFolder();
  for (const { bytes, args, number } of cases) {
    writeFileSync("t.csv", bytes);
    const fromFile = await outcome(["csv", ...args], "t.csv");
    const offsets = [...bytes.keys()].slice(bytes.length < DETECTION_WINDOW ? 0 : -100);
    for (const cuts of [offsets, ...offsets.map((offset) => [offset])]) {
      expect(await outcome(["csv", ...args], "-", cutAt(bytes, cuts)), `case ${number}, cut ${cuts}`).toEqual(fromFile);
    }
  }
});

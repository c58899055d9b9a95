import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";
import { SeededRandom } from "../../../helpers/seeded-random.js";
import { convertFrom, quotedCsv, throughFormat } from "../../../helpers/formats.js";
import { refused } from "../../../helpers/results.js";

test("any table comes back as it was", async () => {
  const random = new SeededRandom("hr");
  const cell = () => random.some(3, () => random.pick(["H", "R", ",", '"', "\n", "é"])).join("");
  for (let round = 0; round < 30; round++) {
    const names = ["H", "R", "c"].slice(0, 1 + (round % 3));
    const csv = quotedCsv([names, ...random.some(round === 0 ? 9000 : 9, () => names.map(cell))]);
    expect(await throughFormat("hr", csv)).toBe(csv);
  }
});

test("refuses another marker", async () => {
  expect(await convertFrom("hr", "a,b\nR,1\n")).toEqual(refused('stdin:1: the header starts with "a", not H'));
  expect(await convertFrom("hr", "H,b\nR,1\nH,c\n")).toEqual(refused('stdin:3: a row starts with "H", not R'));
});

test.each([
  [["sort-rows", "--by-field", "id", "--typed-header"], 'H;id:int;"name"\r\nR;1;Bo\r\n"R";2;"Ann"\r\n'],
  [["select-fields", "-f", "name"], 'H;"name"\r\n"R";"Ann"\r\nR;Bo\r\n'],
  [["convert", "--to", "csv"], "id:int,name\r\n2,Ann\r\n1,Bo\r\n"],
])("in place: %j", async (args, expected) => {
  inFolder({ t: 'H;id:int;"name"\r\n"R";2;"Ann"\r\nR;1;Bo\r\n' });
  expect((await csvu([...args, "--from", "hr", "--inplace", "t"])).stderr).toBe("");
  const text = readFileSync("t", "utf8");
  expect(args.includes("--to") ? text.replaceAll('"', "") : text).toBe(expected);
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DAILY_LINES } from "../../src/cli/help.js";
import { ARGUMENT_FORMS } from "../../src/cli/other-tools/hints.js";
import { SECTIONS } from "../../src/cli/other-tools/table.js";
import { ROOT, csvu, inFolder, lines } from "../helpers/csvu.js";

const TABLE = lines("id,name,city,qty,price,day", "1,Ann,Oslo,3,1.50,2024-01-05", "2,Bo,Lima,7,2.25,2024-02-06");
const FILES = { "a.csv": TABLE, "b.csv": TABLE, "a.json": '[{"id":1}]' };
const LINES = Object.values(SECTIONS).flatMap((rows) => rows.map(([, line]) => line));

function run(line) {
  const words = [...line.matchAll(/'([^']*)'|\S+/g)].map(([word, inQuotes]) => inQuotes ?? word);
  return csvu(words, TABLE);
}

test("every command that a hint or the help shows runs", async () => {
  inFolder(FILES);
  const failures = [];
  for (const line of new Set([...LINES, ...Object.values(ARGUMENT_FORMS), ...DAILY_LINES])) {
    const { exit, stderr } = await run(line);
    if (exit !== 0) failures.push(`${line}: ${stderr}`);
  }
  expect(failures).toEqual([]);
});

test("the manual shows every command of the table", () => {
  const page = readFileSync(join(ROOT, "docs/from-other-tools.md"), "utf8");
  expect(LINES.filter((line) => !page.includes(`\`csvu ${line}\``))).toEqual([]);
});

test.each([
  ["stats1 -a sum -f qty", "csvu groupby"],
  ["csvcut -C qty", "csvu delete-fields"],
  ["--icsv --opprint cat", "csvu cat --to table"],
  ["sort -nr qty", "csvu sort -f -qty"],
  ["stats --no-headers", "--no-header\n"],
  ["cut -o -f id,name a.csv", "csvu select name,id"],
  ["uniq -d a.csv", "csvu uniq --report"],
  ["slice -s 1 -l 2", "csvu select-rows --data-row"],
  ["reorder -e -f name", "csvu select 1,3-,2"],
  ["pivot --index name", "csvu pivot -g name --column city"],
  ["head 5 a.csv", "csvu head -n 5"],
  ["grep Ann a.csv", "csvu search Ann a.csv"],
  ["grep '$qty > 4'", "csvu filter '$qty > 4'"],
  ["a.csv head", "write csvu head"],
  ["haed", "did you mean head?"],
  ["cow", "csvu --help lists them"],
])("%s is refused with %s", async (line, hint) => {
  inFolder(FILES);
  expect(await run(line)).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(hint) });
});

test("a name negated as in qsv gets the command that leaves the field out", async () => {
  expect((await run("select !city")).stderr).toContain('csvu select -F "city"');
});

describe("a first guess gives what the full spelling does", () => {
  test.each([
    ["select city,id a.csv", "select-fields -f city -f id"],
    ["select -F id a.csv", "select-fields -F id"],
    ["cut -c 1,3", "select-fields -f id -f city"],
    ["filter '$qty > 4' a.csv then select id", "grep -e '$qty > 4' then select-fields -f id"],
    ["tail -1", "tail -n 1"],
    ["headers -d o", "list-field-names --sep-char o"],
    ["headers --delimiter o", "list-field-names --sep-char o"],
    ["cat --to markdown", "concat --to md"],
    ["cat --to ndjson", "concat --to jsonl"],
    ["head -1 --to table", "head -n 1 then view"],
    ["a.csv", "view"],
    ["a.csv --to json", "convert --to json"],
  ])("%s", async (guess, full) => {
    inFolder(FILES);
    const expected = await run(full);
    expect(expected.exit).toBe(0);
    expect((await run(guess)).stdout).toBe(expected.stdout);
  });
});

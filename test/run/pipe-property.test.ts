// A chain writes the same bytes as its steps do when each reads what the one before wrote.
import { expect, test } from "vitest";
import { csvu, inFolder } from "../helpers/csvu.js";
import { SeededRandom } from "../helpers/seeded-random.js";

/** There is no NA: once the other texts are filtered away, only a chain still knows that it is text too. */
const TEXTS = [
  "",
  "",
  "a",
  "A",
  " a",
  "  ",
  "b ",
  "x,y",
  "p;q",
  "t\tu",
  "v|w",
  'say "hi"',
  "1\n2",
  "#",
  "é",
  "z",
  "007",
];
const NUMBERS = [
  ["1", "-2", "30", "", "NA"],
  ["1.5", "0.25", "-12.75", "3", ""],
  ["1,5", "0,25", "1.200,75", "-2,5", ""],
];

/** Fields are given by number, so that a step fits most tables. Where a table has field 2, it starts out as numbers. */
const KEEP_HEADER = [
  "csv",
  "head -n 3",
  "head -n 1100",
  "tail -n 4",
  "head -n 2 -g 1",
  "uniq",
  "uniq -f 1 -i",
  "trim",
  "grep-nonblank",
  "grep -e data_rownum%3!==1",
  "grep -e $_[0]!=='a'",
  "sort-rows --by-field ~1",
  "sort-rows --by-field -2",
  "select-fields -f 1",
  "select-fields -f 2",
  "select-fields -f 2 -f 1",
  "fill-down",
  "replace --find a --with=",
  "replace --find b --with ;",
  "munge-field -f 1 -e $_.toUpperCase()",
  "explode -f 1",
  "implode -f 1",
  "top -f 2 -n 5",
  "reformat -f 2 --number 0,0",
  "window -a cumsum:2",
  "window -g 1 -a index",
];
const NEED_HEADER = [
  "add-fields -f place -e rownum",
  "rename --case upper",
  "groupby -g 1",
  "groupby -g 1 -a sum:2 -a mean:2",
  "stats",
  "freqtable -f 1",
  "unpivot -g 1",
  "split-field -f 1 --sep ,",
  "concat --source-field source",
  "concat - other.csv",
  "join other.csv --on 1=key --how full",
  "quote",
];
const LAST = ["csv2tsv", "count", "view", "csv --to json", "csv --output-sep-char ;"];

function randomTable(random: SeededRandom, rows: number, hasHeader: boolean) {
  const numbers = random.pick(NUMBERS);
  const width = random.pick([1, 2, 3, 3]);
  const randomRow = () => [random.pick(TEXTS), random.pick(numbers), random.pick(TEXTS)];
  const body = Array.from({ length: rows }, () => (random.oneIn(8) ? ["", "", ""] : randomRow()));
  const records = hasHeader ? [["name", "amount", "note"], ...body] : body;
  const quote = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
  return records.map((cells) => `${cells.slice(0, width).map(quote).join(",")}\n`).join("");
}

async function piped(steps: string[][], table: string) {
  let text = table;
  for (const step of steps) {
    const { exit, stdout } = await csvu(step, text);
    if (exit !== 0) return undefined;
    text = stdout;
  }
  return text;
}

test.for([
  { kind: "small tables", cases: 400, least: 0, spread: 12, hasHeader: true },
  { kind: "tables with no header", cases: 150, least: 1, spread: 12, hasHeader: false },
  { kind: "tables past 1,000 rows", cases: 40, least: 995, spread: 1500, hasHeader: true },
])("a chain equals the pipe on $kind", { timeout: 120_000 }, async ({ kind, cases, least, spread, hasHeader }) => {
  inFolder({ "other.csv": "key,extra\na,1\nA,2\nz,3\n" });
  // With no header, the pipe could take the leading spaces of a few rows for padding.
  const reading = hasHeader ? [] : ["--no-header", "--strict"];
  const choices = hasHeader ? [...KEEP_HEADER, ...NEED_HEADER] : KEEP_HEADER;
  let compared = 0;
  for (let seed = 0; seed < cases; seed++) {
    const random = new SeededRandom(`${kind} ${seed}`);
    const table = randomTable(random, least + random.below(spread), hasHeader);
    const lines = Array.from({ length: 2 + random.below(3) }, () => random.pick(choices));
    if (hasHeader && random.oneIn(4)) lines.push(random.pick(LAST));
    const steps = lines.map((line) => line.split(" "));
    const expected = await piped(
      steps.map((step) => [...step, ...reading]),
      table,
    );
    if (expected === undefined) continue;
    const words = steps.flatMap((step, position) => (position === 0 ? [...step, ...reading] : ["then", ...step]));
    const { exit, stdout } = await csvu(words, table, random.oneIn(3) ? { batchRows: 7 } : {});
    const label = `seed ${seed}: ${words.join(" ")} < ${JSON.stringify(table.slice(0, 200))}`;
    expect.soft({ exit, stdout }, label).toEqual({ exit: 0, stdout: expected });
    compared++;
  }
  expect(compared).toBeGreaterThan(cases / 2);
});

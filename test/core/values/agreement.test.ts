// Every consumer finds the same type, order and total in a column: those of the values that it was written from.
import { writeFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";
import { partOf } from "../../helpers/office.js";
import { SeededRandom } from "../../helpers/seeded-random.js";
import { lateColumn, spelledColumn } from "../../helpers/spelled-columns.js";

/** For a longer search: CSVU_TEST_SEEDS=50. */
const SEEDS = Array.from({ length: Number(process.env.CSVU_TEST_SEEDS ?? 2) }, (_, seed) => seed + 1);

/** Each keeps the rows, their order and the fields `id` and `v`. */
const STEPS = [
  "head -n 5000 in.csv",
  "tail -n 5000 in.csv",
  "select-fields -f id -f v in.csv",
  "sort-rows --by-field +id in.csv",
  "search id>=0 in.csv",
  "grep -e $id>=0 in.csv",
  "uniq in.csv",
  "trim in.csv",
  "concat in.csv",
  "munge-field -f id -e $id+0 in.csv",
  "add-fields -f eighth -e $id/8 in.csv",
  "explode -f id in.csv",
  "window -a cumsum:id in.csv",
  "window -a lead:v in.csv",
  "groupby -g id -g v in.csv",
  "rename -f v=w in.csv then rename -f w=v",
  "join --on id in.csv other.csv",
  "join --on id other.csv in.csv then select-fields -f id -f v",
  "unpivot -f v --into name --into cell in.csv then pivot --column name -f cell",
];

const rowsOf = (csv) => csv.trimEnd().split("\n").slice(1);
const idsOf = (csv) => rowsOf(csv).map((row) => Number.parseInt(row));
const cellsAt = (csv, index) => rowsOf(csv).map((row) => row.split(",").at(index));
const rounded = (number) => Number(number.toPrecision(13));

/** What the consumers should find. */
function factsOf({ type, cells }) {
  const values = cells.map(({ value }) => value);
  const ids = [...values.keys()];
  const present = ids.filter((id) => values[id] !== null);
  const sorted = present.toSorted((a, b) => Number(values[a] > values[b]) - Number(values[a] < values[b]));
  const isDate = type.startsWith("date");
  const middle = values[sorted[sorted.length >> 1]];
  return {
    type,
    isDate,
    values,
    middle,
    count: present.length,
    order: [...sorted, ...ids.filter((id) => values[id] === null)],
    fromMiddle: present.filter((id) => values[id] >= middle),
    extremes: [values[sorted[0]], values[sorted.at(-1)]],
    total: isDate ? null : Number(present.reduce((sum, id) => sum + values[id], 0).toFixed(5)),
    /** A value from text that must be a plain number, an ISO date or empty. */
    plain: (text) => (text === "" ? null : isDate ? text.replace(" ", "T") : Number(text)),
  };
}

function typedWriter(format, read) {
  return (facts) => ({
    args: ["convert", "--typed", "--to", format],
    read: (text) => read(text, facts),
    expected: facts.values,
  });
}

function sqlValues(text, { isDate }) {
  return [...text.matchAll(/VALUES \(\d+, ([^,)]*)/g)].map(([, literal]) => {
    if (literal === "NULL") return null;
    return isDate ? /'(.*)'/.exec(literal)[1].replace(" ", "T") : Number(literal);
  });
}

function workbookValues({ type, isDate, values }) {
  const sheet = partOf("out.xlsx", "xl/worksheets/sheet1.xml");
  const cells = new Map([...sheet.matchAll(/<c r="B(\d+)"[^>/]*>(.*?)<\/c>/g)].map(([, row, xml]) => [row - 2, xml]));
  return values.map((_, id) => {
    const stored = /^<v>(.*)<\/v>$/.exec(cells.get(id))?.[1];
    if (stored === undefined) return cells.get(id) ?? null;
    if (!isDate) return Number(stored);
    const instant = new Date(Date.UTC(1899, 11, 30) + Math.round(stored * 86_400) * 1000);
    return instant.toISOString().slice(0, type === "date" ? 10 : 19);
  });
}

const SQL_TYPES = {
  integer: /INT$/,
  number: /^(DECIMAL|DOUBLE)/,
  percent: /^(DECIMAL|DOUBLE)/,
  date: /^DATE$/,
  datetime: /^TIMESTAMP/,
};

async function parquetColumn({ plain }) {
  const database = await DuckDBInstance.create(":memory:", { threads: "1" });
  const connection = await database.connect();
  const query = `SELECT typeof(v), coalesce(v::VARCHAR, '') FROM '${process.cwd()}/out.parquet'`;
  const rows = (await connection.runAndReadAll(query)).getRows();
  connection.closeSync();
  database.closeSync();
  return { type: rows[0][0], values: rows.map(([, text]) => plain(text)) };
}

/** One that `holds` its rows must be right even if a late cell settles the column. */
const CONSUMERS = {
  stats: ({ type, count, extremes, total, plain }) => ({
    args: ["stats", "-f", "v"],
    read(csv) {
      const [, type, count, , , min, max, sum] = rowsOf(csv)[0].split(",");
      return [type, Number(count), plain(min), plain(max), plain(sum)];
    },
    expected: [type, count, ...extremes, total],
  }),
  "sort-rows": ({ order }) => ({ args: ["sort-rows", "--by-field", "v"], holds: true, read: idsOf, expected: order }),
  search: ({ isDate, middle, fromMiddle }) => ({
    // With three decimals, the query's own number would read in two ways.
    args: ["search", `v>=${isDate ? middle : middle.toFixed(5)}`],
    read: idsOf,
    expected: fromMiddle,
  }),
  "a test in code": ({ middle, fromMiddle }) => ({
    args: ["grep", "-e", `$v >= ${JSON.stringify(middle)}`],
    read: idsOf,
    expected: fromMiddle,
  }),
  "a value in code": ({ isDate, values, plain }) => ({
    args: ["add-fields", "-f", "read", "-e", isDate ? "date($v)" : "$v * 1"],
    read: (csv) => cellsAt(csv, -1).map(plain),
    expected: values,
  }),
  window: ({ isDate, extremes, total, plain }) => ({
    args: ["window", "-a", isDate ? "max:v" : "sum:v"],
    holds: true,
    read: (csv) => plain(cellsAt(csv, -1)[0]),
    expected: isDate ? extremes[1] : total,
  }),
  sql: ({ type, isDate, order, total, plain }) => ({
    args: ["sql", `SELECT id, ${isDate ? "NULL" : "sum(v) OVER ()"}, typeof(v) FROM input ORDER BY v NULLS LAST, id`],
    holds: true,
    read(csv) {
      const sum = plain(cellsAt(csv, 1)[0]);
      return [idsOf(csv), sum && rounded(sum), cellsAt(csv, 2)[0].replace('"', "")];
    },
    expected: [order, total, expect.stringMatching(SQL_TYPES[type])],
  }),
  schema: ({ type }) => ({
    args: ["schema"],
    holds: true,
    read: (json) => JSON.parse(json).fields[1].type,
    // Table Schema has no type for percentages.
    expected: type === "percent" ? "number" : type,
  }),
  "to-html": ({ order }) => ({
    args: ["to-html", "--fragment", "--sort", "v"],
    holds: true,
    read: (html) => [...html.matchAll(/<tr><td[^>]*>(\d+)</g)].map(([, id]) => Number(id)),
    expected: order,
  }),
  CSV: typedWriter("csv", (csv, { plain }) => cellsAt(csv, 1).map(plain)),
  JSON: typedWriter("json", (json) => JSON.parse(json).map(({ v }) => v)),
  "JSON Lines": typedWriter("jsonl", (text) => text.match(/.+/g).map((line) => JSON.parse(line).v)),
  YAML: typedWriter("yaml", (yaml) => parseYaml(yaml).map(({ v }) => v)),
  SQL: typedWriter("sql", sqlValues),
  workbook: (facts) => ({
    args: ["convert", "--typed", "-O", "-o", "out.xlsx"],
    read: () => workbookValues(facts),
    expected: facts.values,
  }),
  Parquet: (facts) => ({
    args: ["convert", "--typed", "-O", "-o", "out.parquet"],
    read: () => parquetColumn(facts),
    expected: { type: expect.stringMatching(SQL_TYPES[facts.type]), values: facts.values },
  }),
};

async function expectAgreement(random, column) {
  inFolder();
  const separator = random.pick([",", ";", "\t"]);
  const rows = column.cells.map(({ text }, id) => [id, text.includes(separator) ? `"${text}"` : text]);
  writeFileSync("in.csv", lines(...[["id", "v"], ...rows].map((row) => row.join(separator))));
  // Its decimal mark must have no say in how `v` is read.
  const other = random.pick(["1.5", "1,5"]);
  writeFileSync("other.csv", lines("id;other", ...rows.map(([id]) => `${id};${other}`)));
  const facts = factsOf(column);
  for (const [name, consumer] of Object.entries(CONSUMERS)) {
    const { args, holds, read, expected } = consumer(facts);
    for (const step of [undefined, random.pick(STEPS)]) {
      const words = step ? [...step.split(" "), "then", ...args] : [...args, "in.csv"];
      const run = (...options) => csvu(words.toSpliced(words.indexOf("in.csv"), 0, ...options));
      const cells = column.cells.slice(-8).map(({ text }) => text);
      const title = `${name} after ${step ?? "no step"}, ending in ${JSON.stringify(cells)}`;
      let result = await run();
      if (result.exit !== 0 && column.option && !holds) {
        expect.soft(result.stderr, title).toContain(column.option[0]);
        result = await run(...column.option);
      }
      expect.soft(result.exit, `${title}: ${result.stderr}`).toBe(0);
      if (result.exit === 0) expect.soft(await read(result.stdout), title).toEqual(expected);
    }
  }
}

const withSeeds = (types) => types.flatMap((type) => SEEDS.map((seed) => [type, seed]));

test.each(withSeeds(["integer", "number", "percent", "date", "datetime"]))(
  "all agree on a column of type %s (seed %i)",
  async (type, seed) => {
    const random = new SeededRandom(`${type} ${seed}`);
    await expectAgreement(random, spelledColumn(random, type));
  },
);

test.each(withSeeds(["number", "date"]))(
  "none is wrong about a column of type %s that a late cell settles (seed %i)",
  async (type, seed) => {
    const random = new SeededRandom(`late ${type} ${seed}`);
    await expectAgreement(random, lateColumn(random, type));
  },
);

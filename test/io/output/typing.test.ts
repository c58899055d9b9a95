import { expect, test } from "vitest";
import { csvu, csvuBytes, inFolder, lines } from "../../helpers/csvu.js";
import { read } from "../../helpers/files.js";

const convert = async (input: string, ...args: string[]) => (await csvu(["convert", ...args], input)).stdout;
const EUROPEAN = lines(
  "zip;paid;day;rate;left;open;land",
  "01067;1.234,50;31.01.2024;12%;NA;TRUE;NA",
  "80331;1.200;01.02.2024;5%;3;false;DE",
);

/** Writes that format, and reads it back as JSON Lines. */
async function through(format: string, input: string, ...args: string[]) {
  const { stdout: file } = await csvuBytes(["convert", "--to", format, ...args], input);
  return (await csvu(["convert", "--from", format, "--to", "jsonl"], file)).stdout;
}

test("a code loses its spreadsheet guard", async () => {
  for (const format of ["xlsx", "parquet"])
    expect(await through(format, lines("id", '="007"', '="100"'))).toBe(lines('{"id":"007"}', '{"id":"100"}'));
});

test("sql keeps the stored type of a column that it only selects", async () => {
  const run = async (query: string) =>
    (await csvu(["sql", query, "--from", "jsonl", "--to", "jsonl"], lines('{"id":"4410","tags":["a"]}'))).stdout;
  expect(await run("SELECT * FROM input WHERE id > 5")).toBe(lines('{"id":"4410","tags":["a"]}'));
  expect(await run("SELECT id + 1 AS id FROM input")).toBe(lines('{"id":4411}'));
});

test("a time with an offset is the same moment in Parquet", async () => {
  const times = lines("at", "2024-01-01T10:00:00+02:00");
  expect(await through("parquet", times)).toBe(lines('{"at":"2024-01-01T08:00:00Z"}'));
});

test("--typed writes what cells mean, and codes and words stay", async () => {
  expect(await convert(EUROPEAN, "--typed")).toBe(
    lines(
      "zip,paid,day,rate,left,open,land",
      "01067,1234.50,2024-01-31,0.12,,true,NA",
      "80331,1200,2024-02-01,0.05,3,false,DE",
    ),
  );
  expect(await convert(EUROPEAN, "--typed", "--to", "sql")).toContain(
    "('01067', 1234.50, '2024-01-31', 0.12, NULL, TRUE, 'NA')",
  );
});

test.each(["xlsx", "parquet"])("%s gets the meaning, or the spelling with --no-typed", async (format) => {
  const first = async (...args: string[]) => JSON.parse((await through(format, EUROPEAN, ...args)).split("\n")[0]!);
  expect(await first()).toEqual({
    zip: "01067",
    paid: 1234.5,
    day: "2024-01-31",
    rate: 0.12,
    left: null,
    open: true,
    land: "NA",
  });
  expect(await first("--no-typed")).toMatchObject({ paid: "1.234,50", day: "31.01.2024", rate: "12%", left: "NA" });
});

test.each(["xlsx", "parquet"])(
  "%s keeps as text what it would round, and what JSON held as a string",
  async (format) => {
    const row = `{"at":"2024-01-31 10:00:00.0123456789","n":"0.${"123456789".repeat(5)}"}\n`;
    expect(await through(format, await convert(row, "--from", "jsonl"))).toBe(row);
    expect(await through(format, '{"s":"4410","n":1.125}\n', "--from", "jsonl", "--decimal-mark", ",")).toBe(
      '{"s":"4410","n":1.125}\n',
    );
  },
);

test("amounts in two currencies keep their signs", async () => {
  expect(await convert(lines("a", "$5", "€5"), "--typed")).toBe(lines("a", "$5", "€5"));
});

test("a column that reads in two ways is an error, unless a late cell decides", async () => {
  const unclear = `day\n${"01/02/2024\n".repeat(1200)}`;
  expect(await csvu(["convert", "--typed"], unclear)).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining("--date-order"),
  });
  expect(await convert(`${unclear}13/02/2024\n`, "--typed")).toMatch(/^day\n2024-02-01\n/);
});

test("1.200 beside decimal commas is never the number 1.2", async () => {
  expect(await convert(lines("a;b", "1.200;3,5"), "--to", "jsonl")).toBe('{"a":"1.200","b":"3,5"}\n');
  const late = `a;b\n${"7;3,5\n".repeat(1000)}1.200;1\n`;
  expect(await convert(late, "--to", "jsonl")).toMatch(/\{"a":7,"b":"3,5"\}\n\{"a":"1.200","b":"1"\}\n$/);
  expect(await convert(late, "--to", "sql")).toMatch(/\('1.200', '1'\);\n$/);
});

test("JSON keeps its types through a chain", async () => {
  const rows = lines(
    '{"s":"4410","t":"true","a":[1,{"x":2}],"mixed":1,"empty":"","id":12345678901234567890}',
    '{"s":"1","t":"false","a":"[1]","mixed":"2","empty":null,"id":1}',
  );
  expect((await csvu(["head", "--from", "jsonl", "then", "convert", "--to", "jsonl"], rows)).stdout).toBe(rows);
  expect(await convert(rows, "--from", "jsonl", "--to", "jsonl", "--typed")).toBe(rows);
});

test("each file of split has the readings of the whole", async () => {
  inFolder({ "in.csv": lines("a;b", "1.200;x", "3,5;y") });
  const { stdout } = await csvu(["split", "in.csv", "--lines", "1", "--typed"]);
  expect(read(stdout.trim().split("\n").at(-2)!)).toBe(lines("a,b", "1200,x"));
});

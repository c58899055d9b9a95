import { DuckDBInstance } from "@duckdb/node-api";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { csvu, csvuBytes, inFolder, lines } from "../../../helpers/csvu.js";

async function duckdb(query) {
  const instance = await DuckDBInstance.create();
  const connection = await instance.connect();
  const rows = await (await connection.run(query)).getRows();
  connection.closeSync();
  instance.closeSync();
  return rows;
}

const TABLE = lines(
  'n,zip,price,day,ok,id,"it\'s ""x""",far',
  "-1,007,0.10,2024-02-29,true,9007199254740993,é,1e999",
  ",12,1200.25,,false,1,,1",
);

test("columns are typed, and read back the same", async () => {
  inFolder();
  expect(await csvu(["convert", "-o", "t.parquet"], TABLE)).toEqual({ exit: 0, stdout: "", stderr: "" });
  const types = await duckdb("SELECT column_type FROM (DESCRIBE FROM 't.parquet')");
  expect(types.join(" ")).toBe("BIGINT VARCHAR DECIMAL(18,2) DATE BOOLEAN VARCHAR VARCHAR VARCHAR");
  expect((await csvu(["convert", "t.parquet"])).stdout).toBe(TABLE);
});

test("a cell of another type in the last row makes a column of strings, through pipes too", async () => {
  const table = lines("a,b", ...Array.from({ length: 5000 }, (_, index) => `${index},${index}`), "x,1");
  const { stdout } = await csvuBytes(["convert", "--to", "parquet"], table);
  expect((await csvu(["convert", "--from", "parquet"], stdout)).stdout).toBe(table);
});

test.each([
  ["a header alone", "a,b\n", []],
  ["null and the empty string", 'a,b\n"",1\n,2\n', ["--null", ""]],
])("%s survives", async (_, table, args) => {
  inFolder();
  await csvu(["convert", "-o", "t[1].parquet", ...args], table);
  expect((await csvu(["convert", "t[1].parquet", ...args])).stdout).toBe(table);
});

test("types that csvu never writes are read, also in sql", async () => {
  inFolder();
  await duckdb("COPY (SELECT 1 / 3 AS d, TIMESTAMP '2024-01-31 10:00:00' AS t, ['a'] AS l) TO 't.parquet'");
  expect((await csvu(["convert", "t.parquet"])).stdout).toBe(
    'd,t,l\n0.3333333333333333,2024-01-31T10:00:00,"[""a""]"\n',
  );
  expect((await csvu(["sql", "SELECT hour(t) AS h FROM input", "t.parquet"])).stdout).toBe("h\n10\n");
});

test("a damaged file is named, and no temporary file is left", async () => {
  vi.stubEnv("TMPDIR", inFolder({ "text.parquet": "a,b\n" }));
  onTestFinished(() => void vi.unstubAllEnvs());
  await csvu(["convert", "-o", "t.parquet"], TABLE);
  writeFileSync("t.parquet", readFileSync("t.parquet").subarray(0, 200));
  expect((await csvu(["count", "t.parquet"])).stderr).toMatch(
    /^csvu count: t.parquet: the Parquet data cannot be read/,
  );
  expect((await csvu(["count", "text.parquet"])).stderr).toContain("not a Parquet file");
  expect(readdirSync(".").sort()).toEqual(["t.parquet", "text.parquet"]);
});

test("on stdin, the error names --from", async () => {
  const { stdout } = await csvuBytes(["convert", "--to", "parquet"], TABLE);
  expect((await csvu(["count"], stdout)).stderr).toContain("give --from parquet");
});

const typesOf = async (file) => (await duckdb(`SELECT column_type FROM (DESCRIBE FROM '${file}')`)).flat();

test("a double is the shortest text that reads back the same", async () => {
  inFolder();
  const doubles = "[0.1::DOUBLE + 0.2::DOUBLE, 100, 1e-7, 1e20, 1e300, 'nan'::DOUBLE, '-inf'::DOUBLE, NULL]";
  await duckdb(`COPY (SELECT unnest(${doubles}) AS d, 1.1::FLOAT AS f) TO 't.parquet'`);
  const cells = ["0.30000000000000004", "100", "0.0000001", "100000000000000000000", "1e+300", "NaN", "-Infinity", ""];
  expect((await csvu(["convert", "t.parquet"])).stdout).toBe(lines("d,f", ...cells.map((cell) => `${cell},1.1`)));
});

test("a column keeps its stored type, unless a step gives it a cell that does not fit", async () => {
  inFolder();
  await duckdb(`COPY (SELECT 7::INTEGER AS n, 'nan'::DOUBLE AS x, 0.5::DECIMAL(3,3) AS d, '12345' AS zip, [1, 2] AS l,
    TIMESTAMPTZ '2024-01-31 08:30:00Z' AS t, '\\xFF'::BLOB AS b, NULL::SMALLINT AS e) TO 'a.parquet'`);
  await csvu(["head", "a.parquet", "-o", "b.parquet"]);
  expect(await typesOf("b.parquet")).toEqual(await typesOf("a.parquet"));
  expect(await duckdb("FROM 'a.parquet' EXCEPT FROM 'b.parquet'")).toEqual([]);
  await csvu(["munge-field", "-f", "n", "-e", "7.5", "a.parquet", "-o", "c.parquet"]);
  expect(await duckdb("SELECT n::DOUBLE FROM 'c.parquet'")).toEqual([[7.5]]);
});

test("awkward cells and spellings survive when the rows spill", async () => {
  inFolder();
  const texts = ["\ufeffa", "a\x1fb", "\x1e", 'x\n"y"\r', "\0", "#", " ", "", "a text of more than twelve bytes"];
  const amounts = [
    ["1,5", "1.50"],
    ["-1.234,56", "-1234.56"],
    ["NA", null],
    ["12", "12.00"],
  ];
  const rows = Array.from({ length: 3000 }, (_, at) => [texts[at % 9], amounts[at % 4]]);
  const table = lines(
    "t;n;at",
    ...rows.map(([text, [amount]]) => `"${text.replaceAll('"', '""')}";${amount};2024-01-31T08:30:00`),
  );
  expect((await csvu(["convert", "--memory", "64K", "-o", "t.parquet"], table)).exit).toBe(0);
  expect(await typesOf("t.parquet")).toEqual(["VARCHAR", "DECIMAL(18,2)", "TIMESTAMP"]);
  const { stdout } = await csvu(["convert", "t.parquet", "--to", "json"]);
  expect(JSON.parse(stdout)).toEqual(
    rows.map(([text, [, plain]]) => ({ t: text || null, n: plain && Number(plain), at: "2024-01-31T08:30:00" })),
  );
});

test.each([
  ["a missing value", "NA,31.01.2024", "BIGINT DATE"],
  ["a decimal", "1.25,", "DECIMAL(18,2) DATE"],
  ["a leading zero and a time", "007,31.01.2024 10:30", "VARCHAR TIMESTAMP"],
  ["a word and a day that does not exist", "x,31.02.2024", "VARCHAR VARCHAR"],
])("%s long after the sample counts for the types", async (_, late, expected) => {
  inFolder();
  const rows = Array.from({ length: 30_000 }, (_, n) => (n === 29_000 ? late : `${n},${13 + (n % 15)}.01.2024`));
  expect((await csvu(["convert", "-o", "t.parquet"], `n,day\n${rows.join("\n")}\n`)).exit).toBe(0);
  expect((await duckdb("SELECT column_type FROM (DESCRIBE FROM 't.parquet')")).join(" ")).toBe(expected);
  expect(await duckdb("SELECT count(*)::INT, last(n)::INT FROM 't.parquet'")).toEqual([[30_000, 29_999]]);
});

test("warnings come in the order of the rows", async () => {
  inFolder();
  const { stderr } = await csvu(["convert", "-o", "t.parquet"], lines("a,b", "2,2", "3,3", "4,12%", "12%,5"));
  expect(stderr.match(/field "."/g)).toEqual(['field "b"', 'field "a"']);
});

test("rows of nulls alone are kept", async () => {
  inFolder({ "t.jsonl": '{"a":null}\n{"a":"x"}\n{}\n' });
  await csvu(["convert", "t.jsonl", "-o", "t.parquet"]);
  expect(await duckdb("FROM 't.parquet'")).toEqual([[null], ["x"], [null]]);
});

test("the doubles that a program wrote keep all their digits", async () => {
  inFolder();
  const table = lines("a", "0.5", "-12345.678901234567", "0.30000000000000004", "1.2345678901234567e-2");
  await csvu(["convert", "-o", "t.parquet"], table);
  expect((await duckdb("SELECT a::VARCHAR FROM 't.parquet'")).flat()).toEqual([
    "0.500000000000000000",
    "-12345.678901234567000000",
    "0.300000000000000040",
    "0.012345678901234567",
  ]);
});

test("a warning is counted once for each cell, although another column needs a second try", async () => {
  inFolder();
  const table = lines("share,far", "12,1e999", "5%,1", "7%,2", "9%,3");
  const { stderr } = await csvu(["convert", "-o", "t.parquet"], table);
  expect(stderr).toMatch(/mixes percentages with bare numbers.*\(3 times\)/);
});

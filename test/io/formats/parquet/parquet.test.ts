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

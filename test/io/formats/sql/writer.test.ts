import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../../helpers/csvu.js";
import { SeededRandom } from "../../../helpers/seeded-random.js";
import { quotedCsv } from "../../../helpers/formats.js";
import { refused, printed } from "../../../helpers/results.js";

test("a database gets every value as text", async () => {
  const random = new SeededRandom("sql");
  const pieces = ["'", '"', "\\", ");", "--", "/*", "\n", "NULL", "é", "$$"];
  const values = Array.from(
    { length: 80 },
    () => `${random.some(5, () => random.pick(pieces)).join("")}${random.pick(pieces)}`,
  );
  const { stdout } = await csvu(
    ["convert", "--to", "sql", "--table", 't";'],
    quotedCsv([['a")'], ...values.map((value) => [value])]),
  );
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(`CREATE TABLE "t"";" ("a"")" VARCHAR); ${stdout}`);
  expect((await connection.runAndReadAll('FROM "t"";"')).getRows().flat()).toEqual(values);
  connection.closeSync();
});

test("names the table after the input, and each column once", async () => {
  inFolder({ "in/stock.csv": "a,,a\n1.50,false,\n" });
  expect(await csvu(["convert", "--to", "sql", "in/stock.csv"])).toEqual(
    printed('INSERT INTO "stock" ("a", "field2", "a_2") VALUES (1.50, FALSE, NULL);\n'),
  );
});

test("quotes a late text cell in a column of numbers", async () => {
  const { stdout } = await csvu(["convert", "--to", "sql"], `n\n${"1\n".repeat(1000)}1 OR 2\n`);
  expect(stdout.split("\n").at(-2)).toBe(`INSERT INTO "input" ("n") VALUES ('1 OR 2');`);
});

test("refuses a NUL, at its line", async () => {
  const csv = `text\n${"plain\n".repeat(50)}a\0b\nlast\n`;
  expect(await csvu(["convert", "--to", "sql", "--encoding", "utf-8"], csv)).toEqual(
    refused("stdin:52: SQL cannot hold"),
  );
});

test("names clash only in the case of ASCII letters, in SQL and Parquet alike", async () => {
  const csv = "Id,id,ID_2,Δ,δ\n1,2,3,4,5\n";
  expect((await csvu(["convert", "--to", "sql"], csv)).stdout).toContain('("Id", "id_3", "ID_2", "Δ", "δ")');
  inFolder();
  await csvu(["convert", "-o", "t.parquet"], csv);
  expect((await csvu(["convert", "t.parquet"])).stdout).toBe("Id,id_3,ID_2,Δ,δ\n1,2,3,4,5\n");
});

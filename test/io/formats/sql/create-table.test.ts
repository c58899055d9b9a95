import { expect, test } from "vitest";
import { csvu, lines } from "../../../helpers/csvu.js";
import { printed, refused } from "../../../helpers/results.js";

const create = (csv: string, ...args: string[]) => csvu(["convert", "--to", "sql", "--create-table", ...args], csv);

test("the last cell can still change a type", async () => {
  const { stdout } = await create(`a,b,c\n${"1,1,1\n".repeat(1500)}0.125,007,1\n`, "--memory", "1");
  expect(stdout).toContain('"a" DECIMAL(4, 3),\n  "b" TEXT,\n  "c" BIGINT\n');
  expect(stdout).toContain("VALUES (0.125, '007', 1);\nCOMMIT;\n");
});

test("a table with no rows is created, and an empty input gives nothing", async () => {
  expect(await create("a\n")).toEqual(
    printed(lines("BEGIN;", 'CREATE TABLE "input" (', '  "a" TEXT', ");", "COMMIT;")),
  );
  expect((await create("")).stdout).toBe("");
});

test("--no-typed keeps the spelling, and --typed changes nothing", async () => {
  const csv = "a,b,c\n$5,31/01/2024,1.50\n";
  expect((await create(csv, "--no-typed")).stdout).toContain("('$5', '31/01/2024', 1.50)");
  expect((await create(csv)).stdout).toContain("(5, '2024-01-31', 1.50)");
  expect(await create(csv, "--typed")).toEqual(await create(csv));
});

test("notes a name that changes, and numbers that stay text", async () => {
  const { stderr } = await create("xmin\n1\n", "--sql-dialect", "postgres");
  expect(stderr).toContain('the field "xmin" is named "xmin_2"');
  const long = await create("a\n0.12345678901234567891\n", "--sql-dialect", "sqlite");
  expect(long.stderr).toContain('field "a" stays text');
});

test("refuses a NUL for PostgreSQL before it writes anything", async () => {
  const csv = `text\n${"plain\n".repeat(5000)}a\0b\n`;
  expect(await create(csv, "--sql-dialect", "postgres", "--encoding", "utf-8")).toEqual(
    refused("stdin:5002: PostgreSQL cannot hold the NUL"),
  );
});

test("refuses what the database could not load, and options without an effect", async () => {
  const wide = lines(Array.from({ length: 1018 }, (_, at) => `q${at}`).join());
  expect(await create(wide, "--sql-dialect", "mysql")).toEqual(refused("the limit of MySQL is 1017"));
  expect(await create("a\n", "--sql-dialect", "mysql", "--output-encoding", "latin1")).toEqual(refused("always UTF-8"));
  expect(await csvu(["convert", "--create-table"], "a\n")).toEqual(refused("does not apply to the format csv"));
});

test("a dialect also applies to inserts alone", async () => {
  expect(await csvu(["convert", "--to", "sql", "--sql-dialect", "mysql"], "a,b\n1,\\\n")).toEqual(
    printed(lines("SET NAMES utf8mb4;", "INSERT INTO `input` (`a`, `b`) VALUES (1, _utf8mb4 X'5c');")),
  );
});

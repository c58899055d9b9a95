import { describe, expect, test } from "vitest";
import { csvu, lines } from "../../../helpers/csvu.js";
import { hasDatabase, useDatabase } from "../../../helpers/databases.js";
import { quotedCsv } from "../../../helpers/formats.js";
import { SeededRandom } from "../../../helpers/seeded-random.js";

const PIECES = [
  ...["'", '"', "`", "\\", "\\\\", "\\n", "\\/", "\\000", "~", ");", "--", "/*", "#", "$$", ":USER", "%", " ", "NULL"],
  ...["\n", "\r", "\r\n", "\t", "\x1a", "é", "😀", "\u2028", "\ufeff"],
  ...["\n.print x\n", "\ngo\n", "\n/\n", "\n\\echo x\n", "\n\\.\n", "\\q", "\ndelimiter x\n", "\nquit\n"],
];

function hostile(count: number, more: string[] = []) {
  const random = new SeededRandom("databases");
  const pieces = [...PIECES, ...more];
  const mixed = Array.from({ length: count }, () => random.some(6, () => random.pick(pieces)).join(""));
  return [...pieces, ...mixed.filter(Boolean)];
}

const hex = (text: string) => Buffer.from(text).toString("hex");

async function script(table: string, csv: string, ...args: string[]) {
  const given = ["--to", "sql", "--create-table", "--table", table, "--encoding", "utf-8", "-d", ",", ...args];
  const { exit, stdout, stderr } = await csvu(["convert", ...given], csv);
  expect(exit, stderr).toBe(0);
  return stdout;
}

const LONG = `0.${"1234567890".repeat(4)}1`;
/** A field's two cells, and its type and first value in SQLite, PostgreSQL and MariaDB. */
const TYPED = [
  [["-12", "9007199254740991"], "INTEGER -12", "bigint -12", "bigint(20) -12"],
  [["007", "12"], "TEXT 007", "text 007", "text 007"],
  [["$1,234.50", "$2"], "REAL 1234.5", "numeric 1234.50", "decimal(6,2) 1234.50"],
  [["1.5e-7", "2e3"], "REAL 1.5e-07", "numeric 0.00000015", "decimal(12,8) 0.00000015"],
  [["1.5e100", "1"], "REAL 1.5e+100", `numeric 15${"0".repeat(99)}`, "double 1.5e100"],
  [
    ["12345678901234567.89", "1"],
    ...["TEXT", "numeric", "decimal(19,2)"].map((type) => `${type} 12345678901234567.89`),
  ],
  [[LONG, "1"], `TEXT ${LONG}`, `numeric ${LONG}`, `text ${LONG}`],
  [["true", "false"], "BOOLEAN 1", "boolean t", "tinyint(1) 1"],
  [["31/01/2024", "01/02/0999"], "DATE 2024-01-31", "date 2024-01-31", "date 2024-01-31"],
  [["2024-03", "2024-04"], "TEXT 2024-03", "text 2024-03", "text 2024-03"],
  [["09:30:00.25", "23:59"], "TIME 09:30:00.25", "time without time zone 09:30:00.25", "time(2) 09:30:00.25"],
  [
    ["2040-01-31 09:30:00.123456", "2024-02-01"],
    "DATETIME 2040-01-31T09:30:00.123456",
    "timestamp without time zone 2040-01-31 09:30:00.123456",
    "datetime(6) 2040-01-31 09:30:00.123456",
  ],
  [
    ["2024-01-31T09:30:00+02:00", "2024-01-31T09:30:00Z"],
    "DATETIME 2024-01-31T09:30:00+02:00",
    "timestamp with time zone 2024-01-31 07:30:00+00",
    "text 2024-01-31T09:30:00+02:00",
  ],
  [
    ["2024-01-31T09:30:00.123456789", "2024-01-31T09:30:00"],
    ...["DATETIME", "text", "text"].map((type) => `${type} 2024-01-31T09:30:00.123456789`),
  ],
];

const DATABASES = [
  {
    title: "sqlite3",
    dialect: "sqlite",
    modes: [""],
    hexOf: "lower(hex(v))",
    types: "SELECT type FROM pragma_table_info('typed');",
  },
  {
    title: "PostgreSQL",
    dialect: "postgres",
    modes: ["", "SET standard_conforming_strings = off; SET client_encoding = 'SJIS';\n"],
    hexOf: "encode(convert_to(v, 'UTF8'), 'hex')",
    types: "SELECT data_type FROM information_schema.columns WHERE table_name = 'typed' ORDER BY ordinal_position;",
  },
  {
    title: "MariaDB",
    dialect: "mysql",
    modes: ["", "SET sql_mode = 'ANSI,NO_BACKSLASH_ESCAPES,EMPTY_STRING_IS_NULL';\n"],
    hexOf: "lower(hex(v))",
    types: "SELECT column_type FROM information_schema.columns WHERE table_name = 'typed' ORDER BY ordinal_position;",
  },
];

for (const [position, { title, dialect, modes, hexOf, types }] of DATABASES.entries()) {
  describe.skipIf(!hasDatabase(dialect))(`with ${title}`, () => {
    const run = useDatabase(dialect);
    const own = ["--sql-dialect", dialect];
    const numbered = (values: string[]) => quotedCsv([["n", "v"], ...values.map((value, n) => [String(n), value])]);
    const cells = (table: string) => run(`SELECT ${hexOf} FROM ${table} ORDER BY n;`).flat();

    test("every cell comes back, whatever the server's mode", async () => {
      const values = [...hostile(200, dialect === "postgres" ? [] : ["\0"]), "😀\r\n".repeat(12_000)];
      for (const [at, mode] of modes.entries()) {
        expect(run(mode + (await script(`cells${at}`, numbered(values), ...own)))).toEqual([]);
        expect(cells(`cells${at}`)).toEqual(values.map(hex));
      }
    });

    if (dialect !== "mysql")
      test("so it does from a script in standard SQL", async () => {
        run(await script("standard", numbered(hostile(200))));
        run(await script("portable", lines("a,b", "12345678901234567.89,-0.25", "1,1e3")));
        expect(run("SELECT a, b FROM portable WHERE b < 0;")[0]).toEqual(["12345678901234567.89", "-0.25"]);
        expect(cells("standard")).toEqual(hostile(200).map(hex));
      });

    test("a cell stays one string in a template, whatever the server's mode", async () => {
      const values = hostile(200).filter((value) => !/[\r\x1a]/.test(value));
      const text = "INSERT INTO filled VALUES ([[n]], '[[v]]');";
      const fill = (rows: string[], ...more: string[]) =>
        csvu(["merge", "--text", text, "--escape", "sql", "--separator", "", "-d", ",", ...more], numbered(rows));
      const load = (mode: string, inserts: string) => {
        const start = dialect === "mysql" ? "SET NAMES utf8mb4; ALTER DATABASE CHARACTER SET utf8mb4;" : "";
        const create = `${mode}${start} CREATE TABLE filled (n INTEGER, v TEXT);\n`;
        return run(`${create}${inserts}SELECT ${hexOf} FROM filled ORDER BY n; DROP TABLE filled;`).flat();
      };
      const { stdout } = await fill(values, ...own);
      expect(load("", stdout)).toEqual(values.map(hex));
      if (dialect !== "mysql") return;
      for (const mode of modes) expect(load(mode, stdout)).toHaveLength(values.length);
      const allowed = values.filter((value) => !/\\('|$)/.test(value));
      expect(load("", (await fill(allowed)).stdout)).toHaveLength(allowed.length);
    });

    test("each type holds its values exactly", async () => {
      const rows = [TYPED.map((_, at) => `c${at}`), ...[0, 1].map((at) => TYPED.map(([given]) => given[at]))];
      run(await script("typed", quotedCsv(rows), ...own));
      const [first] = run(`${dialect === "postgres" ? "SET TIME ZONE 'UTC';" : ""} SELECT * FROM typed;`);
      expect(run(types).map(([type], at) => `${type} ${first[at]}`)).toEqual(TYPED.map((row) => row[position + 1]));
    });

    test("an empty string is not null under --null", async () => {
      run(modes.at(-1) + (await script("nulls", lines("n,v", "1,", "2,NA"), "--null", "NA", ...own)));
      expect(run("SELECT length(v) FROM nulls ORDER BY n;")).toEqual([["0"], ["NULL"]]);
    });

    test("odd, long and clashing names each get a column", async () => {
      const long = ["x", "é", "😀"].flatMap((letter) => [1, 2].map((end) => letter.repeat(70) + end));
      const clashing = ["id", "ID", "id", "id_2", "", "Δ", "δ", "İ", "i", "e", "é", "xmin", "DB_ROW_ID", "select"];
      const names = [...clashing, ...long, `${"y".repeat(63)}\\z`, ...hostile(150, ["\0"])];
      const values = names.map((_, at) => `v${at}`);
      run(await script("names", quotedCsv([names, values]), ...own));
      expect(run("SELECT * FROM names;")).toEqual([values]);
    });

    test("a table may have any name", async () => {
      const names = ["sqlite_master", "pg_class", "表".repeat(70), "a.b/c ", "`\"';\\", "#mysql50#a"];
      const scripts = await Promise.all(names.map((name) => script(name, "a\n1\n", ...own)));
      const queries = scripts.map((text) => `SELECT a FROM ${/INSERT INTO (.*) \(.a.\)/.exec(text)[1]};\n`);
      expect(run(scripts.join("") + queries.join("")).flat()).toEqual(names.map(() => "1"));
    });

    test("a wide table loads", async () => {
      const names = Array.from({ length: 600 }, (_, at) => `q${at}`);
      const values = names.map((name) => `to ${name}`);
      run(await script("wide", quotedCsv([names, values]), ...own));
      expect(run("SELECT * FROM wide;")).toEqual([values]);
    });

    test("a script that is cut short leaves no rows", async () => {
      const whole = await script("cut", "a\n1\n2\n", ...own);
      run(whole.replace(/COMMIT;\n$/, ""));
      expect(run("CREATE TABLE IF NOT EXISTS cut (a INT); SELECT count(*) FROM cut;")).toEqual([["0"]]);
    });
  });
}

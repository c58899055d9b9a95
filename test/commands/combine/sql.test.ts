import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { csvu, inFolder, lines, startCsvu } from "../../helpers/csvu.js";

async function query(text, input = "", ...args) {
  const { exit, stdout, stderr } = await csvu(["sql", text, ...args], input);
  expect({ exit, stderr }).toEqual({ exit: 0, stderr: "" });
  return stdout;
}

async function refusal(...args) {
  const { exit, stdout, stderr } = await csvu(["sql", ...args], "a\n1\n");
  expect({ exit, stdout }).toEqual({ exit: 2, stdout: "" });
  expect(stderr).toMatch(/^csvu sql: [^\n]+\n$/);
  expect(stderr).not.toContain("unexpected failure");
  return stderr;
}

describe("readings", () => {
  test("percentages, months, times, nanoseconds and long integers compare by value", async () => {
    const table = lines(
      "p,m,t,at,id",
      "12.5%,Jan 2025,1:00 PM,2024-01-01T00:00:00.000000002,10000000000000000001",
      "5%,Mar 2024,9:00 AM,2024-01-01T00:00:00.000000001,9",
    );
    const tests =
      "p > 0.1 AND m >= '2025-01' AND t > '12:30 PM' AND \"at\" > '2024-01-01T00:00:00.000000001' AND id > 10";
    expect(await query(`SELECT m, t FROM input WHERE ${tests}`, table)).toBe(lines("m,t", "2025-01,13:00:00"));
  });

  const unclear = lines("d,n", '01/02/2024,"1,250"', '03/01/2023,"2,500"');

  test.each([
    ["SELECT x FROM (SELECT d AS x FROM input) ORDER BY 1", "--date-order"],
    ["SELECT 1 FROM input a JOIN input b ON a.d < b.d", "--date-order"],
    ["SELECT max(n) FROM input", "--decimal-mark"],
    ["SELECT sum(n) FROM input", "--decimal-mark"],
  ])("%s is refused on cells that read in two ways", async (text, option) => {
    expect(await csvu(["sql", text], unclear)).toMatchObject({ stdout: "", stderr: expect.stringContaining(option) });
  });

  test("such cells can be selected and counted", async () => {
    expect(await query("SELECT d, count(n) AS c FROM (FROM input LIMIT 1) GROUP BY d", unclear)).toBe(
      lines("d,c", "01/02/2024,1"),
    );
  });

  test.each(["*", "d AS e"])("they are not text for the next step after SELECT %s", async (list) => {
    const { stderr } = await csvu(
      ["sql", `SELECT ${list} FROM input`, "then", "sql", "FROM input ORDER BY 1"],
      unclear,
    );
    expect(stderr).toContain("--date-order");
  });

  test("a table with no rows can be added up", async () => {
    expect(await query("SELECT count(*) AS c, sum(x) AS s FROM input WHERE y LIKE 'a%'", "x,y\n")).toBe(
      lines("c,s", "0,"),
    );
  });

  test("two currencies are not added up", async () => {
    expect((await csvu(["sql", "SELECT sum(x) FROM input"], lines("x", "$1", "€2"))).stderr).toContain(
      "two currencies",
    );
  });

  const amounts = lines("land,x,rate", "us,$1,1", "de,€2,2", "us,$4,1");

  test.each([
    "SELECT sum(x) FROM input WHERE x > 0",
    "SELECT avg(abs(i.x)) FROM input i GROUP BY x > 1",
    "SELECT sum(x) OVER (ORDER BY x) FROM input",
    "SELECT sum(y) FROM (SELECT x AS y FROM input)",
    "WITH s AS (SELECT land, sum(x) AS part FROM input GROUP BY 1) SELECT sum(part) FROM s",
  ])("%s mixes currencies", async (text) => {
    expect((await csvu(["sql", text], amounts)).stderr).toContain("two currencies in one total");
  });

  test.each([
    ["SELECT sum(x) AS s FROM input GROUP BY land ORDER BY s", "2", "5"],
    ["SELECT sum(x) FILTER (land = 'us') AS s FROM input", "5"],
    ["SELECT sum(CASE WHEN land = 'us' THEN x ELSE 0 END) AS s FROM input", "5"],
    ["SELECT sum(y) AS s FROM (SELECT x y FROM input WHERE land = 'us')", "5"],
    ["SELECT sum(CASE WHEN x > 1 THEN 1 END) AS s FROM input", "2"],
    ["SELECT us AS s FROM (PIVOT (SELECT land, x FROM input) ON land USING sum(x))", "5"],
    ["SELECT sum(x * rate) AS s FROM input", "9"],
  ])("%s keeps currencies apart", async (text, ...totals) => {
    expect((await csvu(["sql", text], amounts)).stdout).toBe(lines("s", ...totals));
  });

  test("an edit keeps the signs of its cells", async () => {
    inFolder({ "t.csv": lines("c;p", "5,50 €;12,5%") });
    await query("UPDATE t SET c = c - 6, p = p * 2; INSERT INTO t VALUES (1, 1)", "", "--inplace", "t.csv");
    expect(readFileSync("t.csv", "utf8")).toBe(lines("c;p", "-0,50 €;25,0%", "1,00 €;100,0%"));
  });
});

describe("columns", () => {
  const table = lines(
    "n;zip;price;day;at;ok;note;huge",
    `1;007;1.234,5;31.01.2024;2024-01-31T10:00:00.25+02:00;TRUE;NA;0,${"1".repeat(40)}`,
    "NA;12;-0,25;;2024-02-01;false;;1",
  );

  test("have the type of their cells", async () => {
    expect(await query("SELECT column_type AS t FROM (DESCRIBE input)", table)).toBe(
      lines("t", "BIGINT", "VARCHAR", '"DECIMAL(38,2)"', "DATE", "TIMESTAMP", "BOOLEAN", "VARCHAR", "DOUBLE"),
    );
  });

  test("are written from their values", async () => {
    expect(await query("SELECT *, note IS NULL AS gap FROM input", table)).toBe(
      lines(
        "n,zip,price,day,at,ok,note,huge,gap",
        "1,007,1234.50,2024-01-31,2024-01-31T08:00:00.25,true,NA,0.111111111111111,false",
        ",12,-0.25,,2024-02-01T00:00:00,false,,1,true",
      ),
    );
  });

  test("keep their text with --text", async () => {
    expect(await query("SELECT n, day FROM input", table, "--text")).toBe("n,day\n1,31.01.2024\nNA,\n");
  });

  test("take their type from the last row too", async () => {
    const many = lines("a,b", ...Array.from({ length: 5000 }, () => "1,2"), "0.125,x");
    expect(await query("SELECT sum(a) AS a, last(b) AS b FROM input", many)).toBe("a,b\n5000.125,x\n");
  });

  test("follow --typed-header, --null and --no-header", async () => {
    expect(await query("SELECT a + 1 AS c, typeof(b) AS t FROM input", "a:int,b\n007,1\n", "--typed-header")).toBe(
      "c,t\n8,VARCHAR\n",
    );
    expect(await query("SELECT a, a IS NULL AS b FROM input", 'a,k\n"",1\n,2\n', "--null", "")).toBe(
      'a,b\n"",false\n,true\n',
    );
    expect(await query("SELECT field2 FROM input", "1,2\n", "--no-header")).toBe("2\n");
  });

  test("get distinct names, and neither names nor cells become SQL", async () => {
    const input = lines('a,A,,"x"" INT); DROP TABLE input; --"', "1,2,3,'); --\0z");
    expect(await query("FROM input", input)).toBe(
      lines('a,A_2,field3,"x"" INT); DROP TABLE input; --"', "1,2,3,'); --\0z"),
    );
  });
});

test.each([
  ["0.1::DOUBLE + 0.2", "0.3"],
  ["0.1::FLOAT", "0.1"],
  ["-0.5::DECIMAL(2,2)", "-0.50"],
  ["2::HUGEINT << 70", "2361183241434822606848"],
  ["TIMESTAMPTZ '2024-01-31 12:00:00+01'", "2024-01-31T11:00:00Z"],
  ["{a: [1.50, NULL], b: 'x'}", '"{""a"":[1.50,null],""b"":""x""}"'],
  ["'a;b' || $$;$$ || E'\\';' /* ; /* ; */ */", '"a;b;\';"'],
])("%s is written as %s, in any time zone", async (expression, cell) => {
  expect(await query(`SELECT ${expression} AS v -- the end; really`)).toBe(lines("v", cell));
});

test("the machine's time zone changes nothing", async () => {
  const env = { ...process.env, TZ: "Asia/Tokyo" };
  const { done } = startCsvu(["sql", "SELECT t, t::DATE AS d FROM (SELECT TIMESTAMPTZ '2024-01-31 23:00:00Z' AS t)"], {
    env,
  });
  expect((await done).stdout).toBe("t,d\n2024-01-31T23:00:00Z,2024-01-31\n");
});

describe("tables", () => {
  const files = {
    "db/a.csv": "k,v\n1,x\n",
    "db/My B.tsv.gz": gzipSync("k\tw\n1\ty\n"),
    "db/bad.csv": 'k\n"open',
    "c.csv": "k\n1\n",
  };

  test("come from folders, files, NAME=PATH and stdin", async () => {
    inFolder(files);
    const text =
      'SELECT v, w AS bad, u FROM A JOIN "my b" USING (k) JOIN c USING (k) JOIN d USING (k) JOIN input USING (k)';
    expect(await query(text, "k,u\n1,z\n", "db", "c.csv", "d=c.csv", "-")).toBe("v,bad,u\nx,y,z\n");
    expect(await query("SELECT count(*) AS n FROM c, input", "", "c.csv")).toBe("n\n1\n");
    expect(await query("PIVOT a ON v USING sum(k)", "", "db")).toBe("x\n1\n");
  });

  test("are all listed, but for a broken one", async () => {
    inFolder(files);
    const { stdout, stderr } = await csvu(["sql", "SHOW TABLES", "db"]);
    expect(stdout.trim().split("\n").sort()).toEqual(["My B", "a", "name"]);
    expect(stderr).toContain("db/bad.csv:2");
  });

  test("that are broken, unknown or ambiguous are errors", async () => {
    inFolder({ ...files, "db/a.tsv": "k\n1\n" });
    expect(await refusal("FROM bad", "db")).toContain("db/bad.csv:2");
    expect(await refusal("FROM badd", "db")).toContain('"bad"');
    expect(await refusal("FROM a", "db")).toContain("NAME=PATH");
    expect(await refusal("SELECT 1", "absent.csv")).toContain("absent.csv");
  });

  test("pass along a chain", async () => {
    const args = ["head", "-n", "2", "then", "sql", "SELECT a * 2 AS b FROM input", "then", "tail", "-n", "1"];
    expect((await csvu(args, "a\n1\n2\n3\n")).stdout).toBe("b\n4\n");
  });

  test("may be temporary without --inplace", async () => {
    expect(await query("CREATE TEMP TABLE t AS FROM input; INSERT INTO t VALUES (2); FROM t", "a\n1\n")).toBe(
      "a\n1\n2\n",
    );
  });
});

test("--param is an exact number in arithmetic, and text elsewhere", async () => {
  const text = "SELECT p * ? AS a, ? * n AS b, day + ? AS c, ? AS d FROM input";
  const parameters = ["1.255", ".1", "2", "007"].flatMap((value) => ["--param", value]);
  expect(await query(text, "p,n,day\n10.50,3,2024-01-31\n", ...parameters)).toBe(
    "a,b,c,d\n13.17750,0.3,2024-02-02,007\n",
  );
  expect(await refusal("SELECT 2 * ?", "--param", "1,5")).toContain('cannot multiply by the parameter "1,5"');
});

test("--param fills the marks of all statements in turn", async () => {
  const text = "SET VARIABLE v = ?; SELECT getvariable('v') AS v, '?' AS q FROM input WHERE a > ?";
  expect(await query(text, "a\n9\n10\n", "--param", "' OR 1", "--param", "9")).toBe("v,q\n' OR 1,?\n");
  expect(await refusal("SELECT ?")).toContain("--param");
  expect(await refusal("SELECT 1", "--param", "1")).toContain("--param");
});

test.each(["", "SELEC 1", "SELECT b FROM input", "SELECT error('no') FROM range(9)"])("%j is an error", (text) =>
  refusal(text),
);

test("a failure late in a long result is an error", async () => {
  const { exit, stderr } = await csvu(["sql", "SELECT if(range < 900000, '', error('late')) AS v FROM range(1000000)"]);
  expect({ exit, stderr }).toEqual({ exit: 2, stderr: expect.stringContaining("late") });
});

test.each([
  "FROM 'secret.csv'",
  "FROM read_text('secret.csv')",
  "FROM read_text(':memory:.wal')",
  "FROM glob('*')",
  "COPY (SELECT 1) TO 'out.csv'",
  "COPY (SELECT 1) TO ':memory:'",
  "EXPORT DATABASE 'out'",
  "ATTACH 'out.db'",
  "LOAD './secret.csv'",
  "SET enable_external_access = true",
  "RESET disabled_filesystems",
])("DuckDB reaches no file: %s", async (text) => {
  inFolder({ "secret.csv": "a\nhidden\n", ":memory:.wal": "hidden" });
  expect(await refusal(text)).toMatch(/disabled|locked|not available/);
  expect(readdirSync(".").sort()).toEqual([":memory:.wal", "secret.csv"]);
});

test.each([
  ["qty <= ?", "2.5", "a"],
  ["qty <= '2.5' AND 'é' <> ?", "x", "a"],
  ["qty + ? < 5", "2.5", "a"],
  ["qty IN (?, 9)", "2.6", ""],
  ["qty = $n OR qty BETWEEN $n AND 9", "24e-1", "b"],
  ["qty = ?::INT", "2.6", "b"],
  ["price = ?", "1.504", ""],
  ["code = ?", "1.50", "a"],
  ["day < ?", "2024-01-01 10:00", "a"],
  ["seen = ?", "2024-01-01T12:00:00+02:00", "a"],
])("%s compares with exactly %s", async (condition, value, ids) => {
  const table = lines(
    "id,qty,price,code,day,seen",
    "a,2,1.50,1.50,2024-01-01,2024-01-01 10:00",
    "b,3,2.25,x,2024-01-02,2024-01-01 12:00",
  );
  expect(await query(`SELECT id FROM input WHERE ${condition}`, table, "--param", value)).toBe(
    ids ? lines("id", ids) : "id\n",
  );
});

test("only a product that overflows is worked out as a double", async () => {
  const table = lines("x,p", "0.0012345678901234567,1.50", "1000.5,2.25");
  expect(
    await query("SELECT x, x * x AS b, x * x * x AS c, p * 2 AS d FROM input WHERE p > ?", table, "--param", "2"),
  ).toBe(lines("x,b,c,d", "1000.5000000000000000000,1001000.25,1001500750.125,4.50"));
  expect(await query("SELECT x * x AS b FROM input WHERE p > 2", table)).toBe("b\n1001000.25\n");
});

test.each([
  ["(1, 'x', [(2.50, NULL)])", '[1,"x",[[2.50,null]]]'],
  ["[union_value(n := 1)::UNION(n INT, s TEXT), 'a']", '[1,"a"]'],
  ["[{d: DATE '2024-01-31', l: [1::VARIANT, 'x'::VARIANT]}::VARIANT]", '[{"d":"2024-01-31","l":[1,"x"]}]'],
  ["{j: '[1]'::JSON, n: 7::BIGNUM}", '{"j":[1],"n":7}'],
  ["[chr(65279) || 'a']", '["\ufeffa"]'],
])("%s is written as JSON", async (value, cell) => {
  expect(JSON.parse(await query(`SELECT ${value} AS v`, "", "--to", "jsonl")).v).toEqual(JSON.parse(cell));
});

test("every type of DuckDB's is written", async () => {
  const rows = (await query("FROM test_all_types()", "", "--to", "jsonl")).trim().split("\n");
  expect(rows).toHaveLength(3);
  expect(rows.join()).not.toMatch(/\[object|undefined/);
  expect(await refusal("SELECT get_type(1)")).toContain("::VARCHAR");
});

test("a query may start with a comment", async () => {
  expect(await query("-- where a=1\nFROM input", "a\n1\n")).toBe("a\n1\n");
});

test.each([
  ["sql", "FROM input"],
  ["convert", "--to", "parquet"],
])("%s refuses a table too wide for --memory", async (...args) => {
  const names = Array.from({ length: 1100 }, (_, index) => `c${index}`);
  const { exit, stderr } = await csvu([...args, "--memory", "1M"], lines(names.join()));
  expect({ exit, stderr }).toEqual({ exit: 2, stderr: expect.stringMatching(/limit.* 1016 .*--memory 7M/) });
});

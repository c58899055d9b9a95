import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

/** The results of some functions over one column of cells. */
async function over(cells, ...functions) {
  const input = lines("k,x", ...cells.map((cell) => `a,${cell}`));
  const { stdout, stderr } = await csvu(["groupby", ...functions.flatMap((name) => ["-a", `${name}:x`])], input);
  return stdout.split("\n")[1] ?? stderr;
}

test("adds exactly past a double's digits and across scales", async () => {
  expect(await over([...Array(20).fill("999999999999999"), "0.001", "1e-20"], "sum")).toBe(
    "19999999999999980.00100000000000000001",
  );
});

test("keeps a small spread beside a mean that a double cannot hold", async () => {
  const cells = [1, 2, 3].map((digit) => `100000000000000000000.0${digit}`);
  expect(await over(cells, "var", "sd", "psd")).toBe("0.0001,0.01,0.00816496580927726");
});

test("orders numbers that share a double", async () => {
  const cells = ["9007199254740993", "9007199254740992", "9007199254740995", "9007199254740994", "1"];
  expect(await over(cells, "min", "max", "median", "p25")).toBe("1,9007199254740995,9007199254740993,9007199254740992");
});

test("interpolates percentiles in decimal", async () => {
  expect(await over(["0.3", "-0.1", "0.2"], "p0", "p10", "p99.5", "p100")).toBe("-0.1,-0.04,0.299,0.3");
});

test("compares dates as instants", async () => {
  const cells = ["NA", "2024-01-01T01:00+05:00", "2023-12-31T22:00Z", "1 Jan 2024"];
  expect(await over(cells, "min", "max")).toBe("2024-01-01T01:00:00+05:00,2024-01-01");
});

test("gives a tied mode to the text seen first, and leaves missing cells out", async () => {
  const cells = [" n/a", "2", "1", "1", "2", "-", "-", "-"];
  expect(await over(cells, "mode", "distinct", "missing", "first", "last", "list")).toBe("2,2,4,2,2,2;1;1;2");
});

test("has only counts and a sum for a group with no values", async () => {
  expect(await over(["NA"], "count", "distinct", "sum", "max", "median", "pvar", "mode", "list")).toBe("0,0,0,,,,,");
});

test.each([
  [["1", "2kg"], "median", /stdin:3: "2kg" in field "x" is not a number/],
  [["1", "2024-01-01"], "max", /stdin:3: .* is not a number/],
  [["2024-01-01", "2024-02-30"], "max", /stdin:3: .* is not a date/],
  [["01/02/2024"], "min", /stdin:2: .*--date-order/],
])("refuses %j for %s", async (cells, name, message) => {
  expect(await over(cells, name)).toMatch(message);
});

test.each([
  ["avg:x", /"mean"/],
  ["p101:x", /no function "p101"/],
  ["sum", /sum:FIELD/],
  ["=sum:x", /empty name/],
  ["sum:y", /no field "y"/],
])("refuses -a %s", async (spec, message) => {
  expect(await csvu(["groupby", "-a", spec], "x\n1\n")).toMatchObject({
    exit: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("takes fields with = and : in their names, and renames what is taken", async () => {
  const args = ["groupby", "-g", "count", "-a", "count", "-a", "sum:a=b", "-a", "n=max:c:d"];
  expect((await csvu(args, "count,a=b,c:d\nx,1,2\n")).stdout).toBe("count,count_2,a=b_sum,n\nx,1,1,2\n");
});

test("names the option for keys that nearly match", async () => {
  expect((await csvu(["groupby", "-g", "k"], "k\nOslo\nOSLO\n")).stderr).toContain("--ignore-case");
});

test("warns of a last row of totals only if it adds up", async () => {
  const input = "k,x\na,1\nb,2\nc,4\n,7\n";
  expect((await csvu(["groupby", "-g", "k", "-a", "sum:x"], input)).stderr).toMatch(/stdin:5: .*--skip-footer/);
  expect((await csvu(["groupby", "-g", "k", "-a", "first:x"], input)).stderr).toBe("");
});

test("in place, gives computed numbers the file's decimal mark, and leaves texts and dates alone", async () => {
  inFolder({ "in.csv": lines("k;x;code;at", "a;1,5;v1.2;2024-01-31T09:05:00.250", "a;2,25;v3;") });
  const aggregates = ["s=sum:x", "m=max:x", "c=first:code", "t=min:at"].flatMap((spec) => ["-a", spec]);
  await csvu(["groupby", "-g", "k", ...aggregates, "--inplace", "in.csv"]);
  expect(readFileSync("in.csv", "utf8")).toBe(lines("k;s;m;c;t", "a;3,75;2,25;v1.2;2024-01-31T09:05:00.250"));
});

test("notes come in the order of their rows", async () => {
  const { stderr } = await csvu(["groupby", "-g", "g", "-a", "sum:n"], lines("g,n", "a,1.234", "b,2", "A,2"));
  expect(stderr).toMatch(/^.*decimal.*\n.*"A".*\n$/);
});

test.each([
  ["k", "1K"],
  ["k", "100K"],
  ["k", "512M"],
  ["k x", "1K"],
  ["k x", "100K"],
  ["k x", "512M"],
])("keeps thousands of groups by %s apart and in order within %s", async (fields, memory) => {
  const keys = Array.from({ length: 30_000 }, (_, n) => `${n % 3 ? n % 50 : n % 18_000}`.padEnd(n % 2 ? 0 : 90, "k"));
  const counts = new Map();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  const groups = fields.split(" ").flatMap((name) => ["-g", name]);
  const input = `k,x\n${keys.map((key) => `${key},x\n`).join("")}`;
  const { stdout } = await csvu(["groupby", ...groups, "-a", "count", "--memory", memory], input);
  const rows = stdout.trimEnd().split("\n").slice(1);
  expect(rows.map((row) => row.split(",")).map((cells) => [cells[0], Number(cells.at(-1))])).toEqual([...counts]);
});

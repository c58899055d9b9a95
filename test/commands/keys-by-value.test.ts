import { expect, test } from "vitest";
import { csvu, inFolder } from "../helpers/csvu.js";

const FILES = {
  "de.csv": "k;day;a\n1.200,00;31.01.2024;x\n1,250;01.02.2024;y\n",
  "us.csv": 'k,day,b\n"$1,250.00",01/31/2024,p\n1200,01/31/2024,q\n1.25,02/01/2024,r\n',
  "new.csv": "k,a\n1200.0,z\n",
};
const run = (line, stdin = "") => (inFolder(FILES), csvu(line.split(" "), stdin));
const column = (cells) => `k\n${cells.map((cell) => `"${cell}"\n`).join("")}`;

test.for([
  ["join de.csv us.csv --on k,day --by-value then select -f a,b", "a,b\nx,q\ny,r\n"],
  ["lookup-fields us.csv de.csv --on k --fill-fields a --by-value then select -f a", 'a\n""\nx\ny\n'],
  ["setop us.csv de.csv --diff --on k --by-value then select -f b", "b\np\n"],
  ["uniq de.csv us.csv -f k --by-value then count", "3\n"],
  ["groupby de.csv us.csv -g day --by-value then select -f count", "count\n3\n2\n"],
  ["delete de.csv --on k --rows new.csv --by-value then select -f a", "a\ny\n"],
  ["upsert de.csv --on k --rows new.csv --by-value then select -f a", "a\nz\ny\n"],
  ["find-values de.csv -f k --value 1.25 --value 1.200 --by-value", "value,rownum\n1.25,3\n1.200,2\n"],
  ["diff de.csv new.csv -F day --by-value then select -f op", "op\nchanged\nremoved\n"],
])("each side is read in its own way: %s", async ([line, expected]) => {
  expect((await run(line)).stdout).toBe(expected);
});

test.for([
  [["01001", "1001", "1001.0"], "--by-value", 1],
  [["12345678901234567890", "12345678901234567891", "12345678901234567890.0"], "--by-value", 2],
  [["2024-01-31T12:00+02:00", "2024-01-31 10:00:00.0", "2024-01-31"], "--by-value", 2],
  [["-1.5", "15", "1.5", "-15"], "--by-value --ignore-punctuation", 4],
  [["030-123", "030123"], "--by-value --ignore-punctuation", 1],
  [["-5", "5", "1.5", "15", "-1.5", "1.234", "1234", "1e-5", "1e5", "-$5", "$5"], "--ignore-punctuation", 11],
  [["1,234.5", "1234.5", "1.234,5"], "--ignore-punctuation", 1],
  [["555-0100", "555 0100", "5550100"], "--ignore-punctuation --ignore-space", 1],
  [["?", "-", "a.b", "ab"], "--ignore-punctuation", 3],
  [["Łódź", "Lodz", "が", "か"], "--ignore-accents", 3],
])("%j with %s are %i keys", async ([cells, flags, count]) => {
  expect((await run(`uniq ${flags} then count`, column(cells))).stdout).toBe(`${count}\n`);
});

test.for([
  ["1,200", "--decimal-mark"],
  ["01/02/2024", "--date-order"],
])("%s reads in two ways, which is an error", async ([cell, option]) => {
  const { exit, stderr } = await run("uniq --by-value", column([cell]));
  expect(exit).not.toBe(0);
  expect(stderr).toMatch(new RegExp(`stdin:2: .*"k".*${option}`, "s"));
});

test.for([
  ["007", "7", "--by-value"],
  ["-1.50", "-1.5", "--by-value"],
  ["£1,200.00", "1200", "--by-value"],
  ["31.01.2024", "2024-01-31", "--by-value"],
  ["Côte d’Ivoire", "Cote d'Ivoire", "--ignore-accents and --ignore-punctuation"],
  ["555-1234", "5551234", "--ignore-punctuation"],
  ["Acme Inc.", "Acme Inc", "--ignore-punctuation"],
  ["-1.5", "15", ""],
  ["1-11", "11-1", ""],
  ["A-", "A", ""],
])("the note on %s and %s names: %s", async ([first, second, options]) => {
  for (const line of ["uniq", "groupby -g k"]) {
    const { stderr } = await run(line, column([first, second]));
    expect(stderr).toMatch(options ? new RegExp(`stdin:2: .* with ${options} they would`) : /^$/);
  }
});

test("upsert notes a respelled key only if it adds the row", async () => {
  const upsert = (table) => run("upsert --on k -f k=007", table);
  expect(await upsert("k\n7\n")).toMatchObject({
    stdout: "k\n7\n007\n",
    stderr: expect.stringContaining("--by-value"),
  });
  expect((await upsert("k\n7\n007\n")).stderr).not.toContain("--by-value");
});

test("amounts in two currencies get a warning", async () => {
  expect((await run("join - us.csv --on k --by-value", "k\n£1.25\n")).stderr).toContain("does not convert");
});

test("a document shows the first spelling of its group's key", async () => {
  inFolder({ "t.txt": "{{k}}\n" });
  expect((await csvu("merge -t t.txt -g k --by-value".split(" "), "k\n07\n7\n")).stdout).toBe("07\n");
});

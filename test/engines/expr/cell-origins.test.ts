import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const map = (code, table) => csvu(["map", "-e", code], table);
const AMOUNTS = lines("id;amount", "1;1.250", "2;7,5");
const FLAGS = lines("a,b,rate,day", "false,TRUE,0%,NA", "true,false,5%,2024-01-31", "NA,false,1%,2024-02-01");
const LATE_CODE = lines("zip", ...Array(1200).fill("94103"), "02134");

test.each([
  "let i = 1; return $_[i] * 2",
  "$_.map(num)[1] * 2",
  "const [, x] = $_; return x * 2",
  "$_.slice(1).map((x) => num(x) * 2)[0]",
])("%s reads the cell by its column", async (code) =>
  expect((await map(code, AMOUNTS)).stdout).toBe(lines("2500", "15")),
);

test.each(["$_.amount", "$_[$_.length - 1]"])("%s, kept for a later row, is not read with a point", async (cell) => {
  const { stderr } = await map(
    `const last = globalThis.kept ?? 0; globalThis.kept = ${cell}; return last * 1`,
    AMOUNTS,
  );
  delete globalThis.kept;
  expect(stderr).toContain("num($amount)");
});

test("text that the code converts itself keeps its point", async () => {
  const code = 'const s = $_.n.replace(",", "."); return s * 2';
  expect((await map(code, lines("id;n", "1;1,250", "2;7,5"))).stdout).toBe(lines("2.5", "15"));
});

test("one text in two columns with different marks is not guessed at", async () => {
  const { stderr } = await map("let i = 1; return $_[i] * 1", lines("a;b", "1.250;1.250", "0.5;0,5"));
  expect(stderr).toContain("read differently");
});

test.each([
  ["!$a", "true false true"],
  ["const x = $a; return x ? 1 : 0", "0 1 0"],
  ["$a || $b ? 1 : 0", "1 1 0"],
  ["$a && 7 ? 1 : 0", "0 1 0"],
  ["Boolean($b)", "true false false"],
  ['$a || "unknown"', "false true unknown"],
  ["coalesce($a, true) ? 1 : 0", "0 1 1"],
  ["!$rate", "true false false"],
  ["!$day", "true false false"],
  ["!$_.a", "false false false"],
])("%s takes a field's truth from its type", async (code, expected) => {
  expect((await map(code, FLAGS)).stdout).toBe(lines(...expected.split(" ")));
});

test("a word in a row stays, although it is missing in another column", async () => {
  const { stdout } = await map("let i = 1; return lower($_[i])", lines("n,land", "NA,NA", "1,DE", "2,FR"));
  expect(stdout).toBe(lines("na", "de", "fr"));
});

test("a field alone is a test in grep", async () => {
  expect((await csvu(["grep", "-e", "$b"], FLAGS)).stdout).toBe(lines("a,b,rate,day", "false,TRUE,0%,NA"));
});

test.each(["$zip.length", "typeof $zip", '["94103"].includes($zip)', '$zip > "5"'])(
  "a late code is an error in %s",
  async (code) => expect((await map(code, LATE_CODE)).stderr).toMatch(/:1202: .*\$_\.zip/),
);

test.each([
  ["$zip", "02134"],
  ['String($zip).padStart(6, "0")', "002134"],
  ['"z" + $zip', "z02134"],
  ["$zip * 1", "2134"],
  ['$zip === "02134"', "true"],
])("a late code changes nothing in %s", async (code, last) => {
  expect((await map(code, LATE_CODE)).stdout.trimEnd().split("\n").at(-1)).toBe(last);
});

test.each(['date($born, "%d/%m/%y")', "date($born)"])("%s warns once of the century", async (code) => {
  const { stderr } = await map(code, lines("born", "13/02/55"));
  expect(stderr.match(/warning|times/g)).toEqual(["warning"]);
});

test("a comparison that a function's missing argument decides is counted", async () => {
  expect((await map("year($day) > 2020", FLAGS)).stderr).toContain("isMissing($day)");
  expect((await map("year($day)", FLAGS)).stderr).toBe("");
});

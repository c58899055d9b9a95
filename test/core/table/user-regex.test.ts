import { expect, test } from "vitest";
import { userPattern } from "../../../src/core/table/index.js";
import { csvu, inFolder } from "../../helpers/csvu.js";

test.each([
  [String.raw`^\p{L}+(\-\p{L}+)*$`, "Zoë-Ann", "R2"],
  [String.raw`^\pL\ \_\#$`, "é _#", "pL _#"],
  [String.raw`\Aqty\z`, "qty", "Aqtyz"],
  [String.raw`a\Z`, "a\n", "aZ"],
  [String.raw`\\A`, "\\A", "A"],
  [String.raw`a\hb`, "a b", "ahb"],
  [String.raw`\x{263A}`, "☺", "x"],
  [String.raw`^[\w-.]+$`, "a-b.c", "a,b"],
  [String.raw`^[a\-z]$`, "-", "m"],
  ["(?i)^note", "Note", "a note"],
  ["(?m)^b$", "a\nb\nc", "ab"],
  [String.raw`(?m)\Ab`, "b", "a\nb"],
  ["^[[:alpha:][:digit:]-]+$", "ü-1", "a]"],
  ["^[^[:space:][:punct:]]+$", "ab", "a+b"],
  ["^{a}]$", "{a}]", "a"],
  ["^a{,2}$", "aa", "aaa"],
  ["^[]a]$", "]", "b"],
  ["^[^]]+$", "ab", "a]"],
  ["^a[^]b[c]$", "a\nbc", "abc"],
  [String.raw`^(?<x>.)\k<x>\1$`, "😀😀😀", "aab"],
])("%s matches %j and not %j", (source, hit, miss) => {
  const pattern = userPattern(source) as RegExp;
  expect([pattern.test(hit), pattern.test(miss)]).toEqual([true, false]);
});

test.each([
  [String.raw`^\w+$`, "Zürich_2", "a b"],
  [String.raw`^[\w ]+$`, "São Tomé", "a-b"],
  [String.raw`^[^\W\d]+$`, "ü", "1"],
  [String.raw`^[\Wa]+$`, "-a", "ü"],
  [String.raw`\bber`, "ü ber", "über"],
])("with words of any script, %s matches %j and not %j", (source, hit, miss) => {
  const pattern = userPattern(source, { unicodeWords: true }) as RegExp;
  expect([pattern.test(hit), pattern.test(miss)]).toEqual([true, false]);
});

test.each([
  [String.raw`\Qa\E`, "no escape \\Q"],
  [String.raw`[\A]`, "no escape \\A"],
  ["[[:letter:]]", "no class [:letter:]"],
  ["[:alpha:]", "[[:alpha:]]"],
  ["a[", "Unterminated"],
  ["a\\", "at end of pattern"],
])("%s is refused", (source, fault) => {
  expect(userPattern(source)).toContain(fault);
});

const PATTERN = String.raw`\A[[:upper:]]\p{L}\-\w\z`;

test.each([
  [["search", `a~${PATTERN}`], "a\nZü-x\n"],
  [["replace", "--regex", "--whole", "--find", `(?i)${PATTERN}`, "--with", "hit"], "a\nhit\nAzz\n"],
  [["grep", "-e", `/${PATTERN}/.test($a) && /z/i.test($a)`], "a\nZü-x\n"],
  [["csv", "--input-skip-until-pattern", PATTERN], "Zü-x\nAzz\n"],
])("%j translates its pattern", async (args, expected) => {
  expect((await csvu(args, "a\nZü-x\nAzz\n")).stdout).toBe(expected);
});

test("a schema's pattern takes any letter for \\w, and must match the whole cell", async () => {
  inFolder({ "s.json": JSON.stringify({ fields: [{ name: "a", constraints: { pattern: "(?i)z\\w+|b" } }] }) });
  const { stdout } = await csvu(["validate", "--schema", "s.json"], "a\nZürich\nZug 2\n");
  expect(stdout).toBe("line,field,rule,value\n3,a,pattern,Zug 2\n");
});

import { expect, it } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

// Cells are listed with spaces between them.
it.each([
  ["--by-field v", "b NA a 😀 ｚ B", "B NA a b ｚ 😀"],
  ["--by-field ~v", "a ab b", "b ab a"],
  ["--by-field v -i", "b A a B", "A a b B"],
  ["--by-field v -i -r", "b A a B", "b B A a"],
  ["--by-field +v", "10 NA 0 -0 -2.5 1e1 9", "-2.5 0 -0 9 10 1e1 NA"],
  ["--by-field -v", "NA 9 10", "10 9 NA"],
  ["--by-field -v -r", "NA 10 9", "9 10 NA"],
  ["--by-field +v", "9007199254740993 9007199254740992", "9007199254740992 9007199254740993"],
  ["--by-field +v", "1e999 2e998 1e-999 0", "0 1e-999 2e998 1e999"],
  ["--by-field +v", "NA 01.02.2024 31.01.2024", "31.01.2024 01.02.2024 NA"],
  ["--by-field +v", "02/01/2024 01/02/2024 13/01/2024", "02/01/2024 13/01/2024 01/02/2024"],
  ["--key $_.v>'9'?$_.v:+$_.v", "b 10 a 8", "8 10 a b"],
  ["--key $_.v.split('-').map(Number)", "1-10 2 1-9 1", "1 1-9 1-10 2"],
  ["--key BigInt($_.v)", "9007199254740993 -1 9007199254740992", "-1 9007199254740992 9007199254740993"],
  ["--key BigInt($_.v) -r", "9007199254740995 9007199254740996", "9007199254740996 9007199254740995"],
  ["--by-code $b.v.length-$a.v.length", "b aa a", "aa b a"],
  ["--key $_.v.length --by-code $a-$b -r", "b aa a", "aa b a"],
  ["--by-sortsub asciibetically", "9 10", "10 9"],
  ["--by-sortsub numerically<r>", "9 10", "10 9"],
  ["--by-sortsub naturally<i>", "a10 B1 A2", "A2 a10 B1"],
  ["--by-sortsub by_length", "abc 😀😀 z", "z 😀😀 abc"],
  ["", "10 9", "9 10"],
  ["", "9 x 10", "10 9 x"],
])("%s sorts %s", async (args, given, wanted) => {
  const result = await csvu(["sort-rows", ...args.split(" ").filter(Boolean)], lines("v", ...given.split(" ")));
  expect(result).toMatchObject({ exit: 0, stdout: lines("v", ...wanted.split(" ")) });
});

it("prefers a field's exact name to a prefix", async () => {
  const { stdout } = await csvu(["sort", "--by-field", "-n"], lines("n,-n", "2,b", "1,a"));
  expect(stdout).toBe(lines("n,-n", "1,a", "2,b"));
});

it("sorts a sole field as text if text comes only far down", async () => {
  const { stdout } = await csvu(["sort"], `v\n9\n${"10\n".repeat(50_000)}x\n`);
  expect(stdout.slice(-7)).toBe("10\n9\nx\n");
});

it.each([
  [[], "-f"],
  [["--by-field", "+w"], ':3: .*"12kg"'],
  [["--by-sortsub", "randomly"], "naturally"],
  [["--key", "({ $v })"], ":2: the key is an object"],
  [["--key", "$_.v.trim"], ":2: the key is a function"],
  [["--key", "({ $v })", "--by-sortsub", "naturally"], ":2: the key is an object"],
  [["--key", "$_.v.trim", "--by-code", "$a - $b"], ":2: the key is not plain data"],
  [["--by-code", "$a.v > $b.v"], "gave a boolean"],
  [["--by-code", "$a[9 - 9].x"], "gave undefined"],
])("refuses %j", async (args, message) => {
  const result = await csvu(["sort", ...args], lines("v,w", "a,1", "b,12kg"));
  expect(result).toMatchObject({ exit: 2, stderr: expect.stringMatching(message) });
});

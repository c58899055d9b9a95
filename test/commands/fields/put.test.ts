import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

const INPUT = lines("net;code;day;due;qty", "1,50;007;28.02.2024;02.03.2024;");

it.each([
  ['$["a b"] = $net * 2; $c = $["a b"] + 0.1', "a b,c", "3,3.1"],
  ["$a = $b = 1; $_.c = $a + $b", "a,b,c", "1,1,2"],
  ['$a = $day; $b = $due - $a; $c = add($a, 1, "days"); $d = $due - $c', "a,b,c,d", "28.02.2024,3,2024-02-29,2"],
  ["$a = $code; $b = $a.length", "a,b", "007,3"],
  ["$a = $_.net; $b = $a + 1", "a,b", '"1,50",2.5'],
  ['if ($net > 5) $a = 1; $b = $a + 1; $c = $a || "none"', "a,b,c", ",,none"],
  ["$a = $qty * 2; $b = $a + 1; $c = $b || 0", "a,b,c", ",,0"],
  ["$day = $due; $a = $day - $due", "a", "0"],
  ["$Net = $net * 2; $width = $_.length", "Net,width", "3,5"],
])("%s adds %s", async (code, names, cells) => {
  const result = await csvu(
    ["put", code, "then", "select", ...names.split(",").flatMap((name) => ["-f", name])],
    INPUT,
  );
  expect(result.stdout).toBe(lines(names, cells));
});

it("forgets an added field's value between rows", async () => {
  const result = await csvu(["put", "if ($n < 2) $a = 5; $b = $a || 0"], lines("n", "1", "2"));
  expect(result.stdout).toBe(lines("n,a,b", "1,5,5", "2,,0"));
});

it("keeps the other bytes and the decimal comma in place", async () => {
  inFolder({ "t.csv": 'id;n\r\n"007";1,25\r\n' });
  await csvu(["put", "$n *= 2; $half = $n / 2", "--inplace", "t.csv"]);
  expect(readFileSync("t.csv", "utf8")).toBe('id;n;half\r\n"007";2,5;1,25\r\n');
});

it.each([
  ["$a = $nett", 'no field "nett"'],
  ["$nett += 1", 'no field "nett"'],
  ["$b = $a; $a = 1", "reads $a before it assigns it"],
  ["$net * 2", "assigns to no field"],
  ["$a = $net.$code", ". is +"],
  ["${a b} = 1", '$["a b"]'],
  ["unset $net", "delete-fields"],
  ["delete $net", "delete-fields"],
  ["$a = $net // 2", "Math.floor"],
])("refuses %s before the first row", async (code, message) => {
  const result = await csvu(["put", code], "net,code\n");
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});

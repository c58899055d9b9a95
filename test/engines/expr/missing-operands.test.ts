import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const kept = async (code, input) => (await csvu(["grep", "-e", code, "then", "count"], input)).stdout;

test.each([
  "$d < 3",
  "3 >= $['d']",
  "$_.d < 3",
  "$d * 2 < 5",
  "$d + 1 < 4",
  "$one + $d < 13 && $d != 5",
  "Math.abs($d) < 3",
  "const depth = $d; return depth < 3",
  "$d == 0 || $d == 2",
])("a missing cell fails %s, wherever the first value stands", async (code) => {
  const [missing, values] = [
    [...Array(1100).fill("1,"), "1,NA", "1, "],
    ["1,2", "1,5"],
  ];
  expect(await kept(code, lines("one,d", ...missing, ...values))).toBe("1\n");
  expect(await kept(code, lines("one,d", ...values, ...missing))).toBe("1\n");
});

test("a missing date or an empty text fails every ordering comparison, and NA in a text column is text", async () => {
  const input = lines("day,land", "2024-01-01,DE", ",", "NA,NA");
  expect(await kept("$day < '2025' || $day > '2025'", input)).toBe("1\n");
  expect(await kept("$land < 'ZZ'", input)).toBe("2\n");
});

test("a column that starts empty is still text where the code takes it for text", async () => {
  const { stdout } = await csvu(["map", "-e", "[$a + $b, $b + '!', $b.length, $b === ''].join()"], "a,b\nx,\n");
  expect(stdout).toBe("x,!,0,true\n");
});

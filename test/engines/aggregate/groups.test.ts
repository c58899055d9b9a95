// The kernel numbers groups a list at a time. It must agree with a plain map, whatever the keys hold.
import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const ODD = [
  "",
  "é",
  "e\u0301",
  "Жук",
  "東京",
  "=x",
  "a\u0001",
  "a\u0001\u0002",
  "x".repeat(16),
  "x".repeat(17),
  "y".repeat(300),
];
const cell = (n) => (n % 3 === 0 ? ODD[(n / 3) % ODD.length] : `k${n % 1013}`);
const rows = Array.from({ length: 6000 }, (_, n) => [cell((n * 7919) % 4001), cell((n * 31) % 39), "1"]);
const table = (lines) => lines.map((cells) => `${cells.join(",")}\n`).join("");

test.for([
  [1, "64M"],
  [2, "64M"],
  [2, "40K"],
])("groups by %i fields within %s keep their order and first spelling", async ([width, memory]) => {
  const expected = new Map();
  for (const row of rows) {
    const cells = row.slice(0, width);
    const key = cells.join(",").normalize("NFC");
    if (!expected.has(key)) expected.set(key, [...cells, 0]);
    expected.get(key)[width]++;
  }
  const names = ["a", "b"].slice(0, width);
  const args = ["groupby", ...names.flatMap((name) => ["-g", name]), "--memory", memory];
  const { stdout } = await csvu(args, table([["a", "b", "n"], ...rows]));
  expect(stdout).toBe(table([[...names, "count"], ...expected.values()]));
});

test.for([
  ["1,23", "12,3", ""],
  ["a b,c", "AB,c", "--ignore-case and --ignore-space"],
  ["strasse,c", "Straße,c", "--ignore-case"],
  ["ＡＢ,c", "AB,c", "--normalize-unicode"],
])("the keys %s and %s are near with: %s", async ([first, second, options]) => {
  const { stderr } = await csvu(["groupby", "-g", "a", "-g", "b"], `a,b\nx,y\n${first}\nz,y\n${second}\n`);
  expect(stderr).toMatch(options ? new RegExp(`stdin:3: .* with ${options} they would`) : /^$/);
});

import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const NUMBERS = lines("n,m", ...Array.from({ length: 3000 }, (_, index) => `${index},x${index}`));

test.each([
  [["shuf-rows"], "a\n1\n2\n3\n"],
  [["shuf-fields"], "a,b,c\n"],
  [["pick-rows", "-n", "2"], "a\n1\n2\n3\n4\n"],
  [["pick-fields", "-n", "2"], "a,b,c,d\n"],
  [["pick-cells", "-n", "2"], "a,b\n1,2\n3,4\n"],
])(
  "%j gives each of its six outcomes equally often",
  async (args, input) => {
    const counts = new Map();
    for (let seed = 0; seed < 300; seed++) {
      const { stdout } = await csvu([...args, "--seed", String(seed)], input);
      counts.set(stdout, (counts.get(stdout) ?? 0) + 1);
    }
    expect(counts.size).toBe(6);
    // Chi-squared with five degrees of freedom passes 20.5 once in a thousand times.
    expect([...counts.values()].reduce((sum, count) => sum + (count - 50) ** 2 / 50, 0)).toBeLessThan(20.5);
  },
  30_000,
);

test.each([
  [["shuf-rows"], 3000],
  [["pick-rows", "-n", "700"], 700],
  [["pick-cells", "-n", "700"], 700],
])("%j depends on the seed, and not on batches or memory", async (args, count) => {
  const { stdout } = await csvu([...args, "--seed", "1"], NUMBERS);
  expect(new Set(stdout.trimEnd().split("\n")).size).toBe(count + 1);
  expect((await csvu([...args, "--seed", "1", "--memory", "1"], NUMBERS, { batchRows: 7 })).stdout).toBe(stdout);
  expect((await csvu([...args, "--seed", "11"], NUMBERS)).stdout).not.toBe(stdout);
  expect((await csvu(args, NUMBERS)).stdout).not.toBe((await csvu(args, NUMBERS)).stdout);
});

test("a sample may be empty, or the whole table", async () => {
  expect((await csvu(["pick-rows", "-n", "0"], NUMBERS)).stdout).toBe("n,m\n");
  expect((await csvu(["pick-rows", "--num-rows", "5000"], NUMBERS)).stdout).toBe(NUMBERS);
});

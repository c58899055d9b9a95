import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test("shortens runs of four, and drops only a repeat of the previous integer", async () => {
  const input = lines("n", "-1", "0", "0", "NA", "1.0", "2", "0", "1", "2", "9007199254740993");
  expect((await csvu(["intrange"], input)).stdout).toBe('n\n"-1..2,0,1,2,9007199254740993"\n');
});

test("sorts many scattered repeats into one range", async () => {
  const cells = Array.from({ length: 12_000 }, (_, at) => String((at * 7) % 5000));
  expect((await csvu(["intrange", "--sort"], lines("n", ...cells))).stdout).toBe("n\n0..4999\n");
});

test("refuses a fraction", async () => {
  expect((await csvu(["intrange"], "n\n1\n2.5\n")).stderr).toContain('stdin:3: "2.5" in field "n" is not an integer');
});

import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test("code gets every short integer as its value, and cells that only look like one as before", async () => {
  const integers = Array.from({ length: 10_050 }, (_, n) => `${n}`);
  const others = { "1:": "string 1:", "1/": "string 1/", "1é": "string 1é" };
  const input = lines("n", ...integers, "-5", "1.5", ...Object.keys(others));
  const { stdout } = await csvu(["map", "-e", "`${typeof $n} ${$n}`"], input);
  expect(stdout).toBe(lines(...[...integers, "-5", "1.5"].map((n) => `number ${n}`), ...Object.values(others)));
  const late = await csvu(["map", "-e", "$n"], lines("n", ...integers.slice(0, 1100), "00", "012"));
  expect(late.stdout.endsWith(lines("00", "012"))).toBe(true);
});

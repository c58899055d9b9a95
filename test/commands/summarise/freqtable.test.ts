import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test("counts empty cells, and keeps ties in order of first appearance", async () => {
  const { stdout } = await csvu(["freqtable", "-f", "a"], "a,b\nz,1\n,2\ny,3\n,4\n");
  expect(stdout).toBe("value,freq\n,2\nz,1\ny,1\n");
});

test("gives the count another name when freq is taken", async () => {
  const { stdout } = await csvu(["freqtable", "-f", "freq", "--with-data-rows"], "freq\n50\n50\n");
  expect(stdout).toBe("freq,freq_2\n50,2\n50,2\n");
});

test("counts many values when they spill", async () => {
  const values = Array.from({ length: 3000 }, (_, index) => `v${index}`);
  const { stdout } = await csvu(["freqtable", "-f", "a", "--memory", "1"], lines("a", ...values, "v2999"));
  expect(stdout).toBe(lines("value,freq", "v2999,2", ...values.slice(0, -1).map((value) => `${value},1`)));
});

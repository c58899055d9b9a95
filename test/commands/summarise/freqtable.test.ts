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

test("lists the ten most frequent values of each field, also when they spill", async () => {
  const rows = Array.from({ length: 1500 }, (_, index) => `v${index},${index < 500 ? "x" : "v7"}`);
  const { stdout } = await csvu(["freqtable", "--memory", "1"], lines("a,b", ...rows, "v1499,"));
  const singles = Array.from({ length: 9 }, (_, index) => `a,v${index},1`);
  expect(stdout).toBe(lines("field,value,count", "a,v1499,2", ...singles, "b,v7,1000", "b,x,500", "b,,1"));
});

test("keeps apart fields whose names match loosely", async () => {
  const { stdout } = await csvu(["freqtable", "-f", "A", "-f", "a", "-i", "-n", "1"], "a,A\nx,y\nX,x\nz,Y\n");
  expect(stdout).toBe(lines("field,value,count", "A,y,2", "a,x,2"));
});

test("-n also shortens the list of one field", async () => {
  expect((await csvu(["freqtable", "-f", "a", "-n", "1"], "a\nx\ny\ny\n")).stdout).toBe("value,freq\ny,2\n");
});

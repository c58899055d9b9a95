import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

test("keeps the order of the fields, and every cell under a repeated or special name", async () => {
  const { stdout } = await csvu(["dump", "-H"], 'b,2024,__proto__,b\n1,2,3,"x\n""y"""\n');
  expect(stdout).toBe('[{"b":"1","2024":"2","__proto__":"3","b_2":"x\\n\\"y\\""}]\n');
});

test("lists no header that the input lacks, and no rows as an empty array", async () => {
  expect((await csvu(["dump", "--no-header"], "1,2\n3,4\n")).stdout).toBe('[["1","2"],["3","4"]]\n');
  expect((await csvu(["dump", "-H", "--json"], "a,b\n")).stdout).toBe("[]\n");
});

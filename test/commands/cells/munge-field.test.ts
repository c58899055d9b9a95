import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const munge = (code) => csvu(["munge-field", "-f", "a", "-e", code], "a,b\n1.10,x\n2,y\n");

test.each([
  ["$_ + 0", "1.100,x\n20,y\n"],
  ["$a + 1", "2.1,x\n3,y\n"],
  ["$_.length", "4,x\n1,y\n"],
  ["if ($b === 'y') $_ = 'new'", "1.10,x\nnew,y\n"],
  ["$_ = 'set'; return 'returned'", "set,x\nset,y\n"],
  ["$b === 'y' ? null : undefined", "1.10,x\n,y\n"],
  ["$b = $_; return", "1.10,1.10\n2,2\n"],
])("%s", async (code, rows) => {
  expect(await munge(code)).toMatchObject({ exit: 0, stdout: `a,b\n${rows}` });
});

test("refuses statements whose value would be thrown away", async () => {
  expect(await munge("const x = $_.trim(); x + '!'")).toMatchObject({
    exit: 2,
    stderr: expect.stringContaining("return"),
  });
});

test("counts the cells for which the code gave undefined", async () => {
  expect((await munge("({ 2: 'two' })[$_]")).stderr).toMatch(/note: 1 cell of "a" left unchanged.*undefined/);
  expect((await munge("$a = 1; $b = 2")).stderr).toBe("");
});

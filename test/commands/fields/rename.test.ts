import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test("a given name wins over a restyled one, wherever it stands", async () => {
  const { stdout } = await csvu(["rename", "--case", "snake", "-f", "x=a_b"], lines("A B,x,a-b"));
  expect(stdout).toBe(lines("a_b_2,a_b,a_b_3"));
});

test("repeated names may stay, and are named by number", async () => {
  expect((await csvu(["rename", "-f", "3=x=y"], lines("a,a,a"))).stdout).toBe(lines("a,a,x=y"));
});

test("gives a header to a table that had none", async () => {
  expect((await csvu(["rename", "--no-header", "-f", "1=id"], lines("7,8"))).stdout).toBe(lines("id,field2", "7,8"));
});

test.each([
  ["-f a=c -f b=c", 'two fields would be called "c"'],
  ["-f a=c -f 1=d", "renamed twice"],
  ["-f a", "OLD=NEW"],
  ["-f a=", "no new name"],
  ["-q", "nothing to rename"],
])("refuses %s", async (args, message) => {
  const result = await csvu(["rename", ...args.split(" ")], lines("a,b"));
  expect(result).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});

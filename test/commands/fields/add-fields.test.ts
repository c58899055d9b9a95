import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const add = (args) => csvu(["add-fields", ...args.split(" ")], "a,b\n1,02\n");

test.each([
  ["-f x -f y", "a,b,x,y\n1,02,,\n"],
  ["-f x -f y -e $a+1", "a,b,x,y\n1,02,2,\n"],
  ["-f x -f y -f z -e [7,$b]", "a,b,x,y,z\n1,02,7,02,\n"],
  ["-f x --after a -e 7", "a,x,b\n1,7,02\n"],
  ["-f x --before a -e 7", "x,a,b\n7,1,02\n"],
  ["-f x --at 3 -e 7", "a,b,x\n1,02,7\n"],
  ["-f x -e $a++", "a,b,x\n2,02,1\n"],
])("%s", async (args, stdout) => {
  expect(await add(args)).toEqual({ exit: 0, stdout, stderr: "" });
});

test.each([
  ["-f a", 'a field "a" already'],
  ["-f x -f x", 'a field "x" already'],
  ["-f x --at 4", "give at most 3"],
  ["-f x --at 0", "from 1"],
  ["-f x --at 1 --after a", "do not go together"],
  ["-f x -e [1,2]", "stdin:2: the code gave 2 values for 1 field"],
])("refuses %s", async (args, message) => {
  expect(await add(args)).toMatchObject({ exit: 2, stderr: expect.stringContaining(message) });
});

import { expect, test } from "vitest";
import { csvu } from "../../../helpers/csvu.js";

const ltsv = (input: string) => csvu(["csv", "--to", "ltsv"], input);

test("labels every cell, and keeps repeated names apart", async () => {
  expect((await ltsv("a,a,a_2\n12:30,,é\n")).stdout).toBe("a:12:30\ta_3:\ta_2:é\n");
});

test.each([
  ['a,b\n1,2\n3,"x\ty"\n', /stdin:3: .*tab or line break in field "b"/],
  ['a,b\n"x\ny",2\n', /stdin:2: .*tab or line break in field "a"/],
  ['"a\nb",c\n1,2\n', /line break in the name/],
  ["a:b,c\n1,2\n", /colon in the name "a:b"/],
])("refuses %j", async (input, message) => {
  expect(await ltsv(input)).toEqual({ exit: 2, stdout: "", stderr: expect.stringMatching(message) });
});

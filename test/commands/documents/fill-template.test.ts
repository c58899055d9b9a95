import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

function fill(template, input = "a,b\n[[b]],$&\n1,2\n") {
  inFolder({ "t.txt": template });
  return csvu(["fill-template", "t.txt", "--keep-all-rows"], input);
}

test("fills each placeholder once, and ends a line before ---", async () => {
  expect((await fill("\ufeff[[a]] [[B]]")).stdout).toBe("[[b]] $&\n---\n1 2");
});

test("prints nothing for no rows", async () => {
  expect(await fill("[[a]]\n", "a,b\n")).toEqual({ exit: 0, stdout: "", stderr: "" });
});

test.each([
  ["an unknown name", "[[a]]\n[[nowhere]]\n", /t\.txt:2: .*"nowhere"/],
  ["bytes that it would garble", Buffer.from("café [[a]]", "latin1"), /t\.txt: .*UTF-8/],
])("refuses a template with %s", async (_, template, message) => {
  expect(await fill(template)).toEqual({ exit: 2, stdout: "", stderr: expect.stringMatching(message) });
});

import { expect, test } from "vitest";
import { csvu, inFolder } from "../../support/csvu.js";
import { read } from "../../support/files.js";

test("the hint for a broken quote does not depend on the records below it", async () => {
  const { stderr } = await csvu(["csv"], 'a,b\n"x"y,1\n"C:\\",2\n');
  expect(stderr).toContain("--lenient to repair it");
});

test("in place, a quote that is never closed does not reach into the footer", async () => {
  inFolder({ "t.csv": 'a,b\n1,"x\nend"\n' });
  await csvu(["munge-field", "-f", "a", "-e", "2", "--lenient", "--skip-footer", "1", "--inplace", "t.csv"]);
  expect(read("t.csv")).toBe('a,b\n2,"x\nend"\n');
});

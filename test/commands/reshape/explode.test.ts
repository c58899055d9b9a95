import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test("the separator is literal text of any length, and a list of nothing keeps its row", async () => {
  const { stdout } = await csvu(["explode", "-f", "v", "--sep", ".|"], lines("n,v", "1,a.b.| c", "2, .|.|"));
  expect(stdout).toBe(lines("n,v", "1,a.b", "1,c", "2,"));
});

test("refuses an empty separator", async () => {
  expect((await csvu(["explode", "-f", "v", "--sep", ""], lines("v", "a"))).stderr).toContain("--sep is empty");
});

import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

test.each([
  [["--sep", "(-|/)", "--regex"], "a-b/c", ["v_1,v_2,v_3", "a,b,c"]],
  [["--sep", "(?=[A-Z])", "--regex"], "AbCd", ["v_1,v_2", "Ab,Cd"]],
  [["--sep", "\\d+", "--regex", "--into", "v", "--into", "w"], "a1b22c", ["v,w", "a,b22c"]],
  [["--sep", "."], "a..b.", ["v_1,v_2,v_3,v_4", "a,,b,"]],
])("%j splits %s", async (args, cell, expected) => {
  expect((await csvu(["split-field", "-f", "v", ...args], lines("v", cell))).stdout).toBe(lines(...expected));
});

test("a field that stays keeps its name, even to the right", async () => {
  const { stdout } = await csvu(["split-field", "-f", "v", "--sep", "-"], lines("v,v_2", "a-b,c"));
  expect(stdout).toBe(lines("v_1,v_2_2,v_2", "a,b,c"));
});

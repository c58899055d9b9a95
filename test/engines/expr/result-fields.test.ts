import { expect, test } from "vitest";
import { csvu, lines } from "../../helpers/csvu.js";

const TABLE = lines("k;a", "x;1.250", "y;1,5");

test.each([
  [["add-fields", "-f", "c", "-e", "$a * 0.75"], "c", "938.625"],
  [["add-fields", "-f", "c", "-e", "$_.a"], "c", "1251.5"],
  [["add-fields", "-f", "c", "-e", '$k === "x" ? $_.a : $a * 0.75'], "c", "1251.125"],
  [["munge-field", "-f", "a", "-e", "$_ * 0.75"], "a", "938.625"],
  [["munge-field", "-f", "a", "-e", "$_.trim()"], "a", "1251.5"],
  [["munge-field", "-f", "a", "-e", 'if ($k === "y") return ($a * 0.75).toFixed(3)'], "a", "1251.125"],
  [["munge-rows", "-e", 'if ($k === "y") $a *= 0.75'], "a", "1251.125"],
  [["munge-rows", "-e", "$k = $k.toUpperCase()"], "a", "1251.5"],
])("the next step reads the cells of %j rightly", async (step, field, total) => {
  const { stdout } = await csvu([...step, "then", "sum", "-f", field], TABLE);
  expect(stdout).toBe(lines(field, total));
});

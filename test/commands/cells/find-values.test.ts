import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const INPUT = "id,name\n1,\n2,Ann\n3,ann\n";

test("answers each value as it was asked, in any case with -i", async () => {
  const { stdout } = await csvu(["find-values", "-f", "name", "-i", "--value=ANN", "--value=ann"], INPUT);
  expect(stdout).toBe("value,rownum\nANN,3\nann,3\n");
});

test("suggests the first of the nearest cells, and never an empty one", async () => {
  const { stdout } = await csvu(["find-values", "-f", "name", "--value=x", "--fuzzy", "--print-when=not_found"], INPUT);
  expect(stdout).toBe("value,rownum,suggestion\nx,,Ann\n");
});

test("runs code for found and missed values alike", async () => {
  const code = "if (found) console.log($_, rownum); else console.log('no', $_)";
  const { stdout } = await csvu(["find-values", "-f", "name", "--value=ann", "--value=Bo", "-e", code], INPUT);
  expect(stdout).toBe("ann 4\nno Bo\n");
});

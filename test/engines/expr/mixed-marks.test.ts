import { expect, test } from "vitest";
import { csvu } from "../../helpers/csvu.js";

const STEPS = ["add-fields", "-f", "c", "-e", "$a * 0.75", "then", "add-fields", "-f", "d", "-e", "$c * 2"];
const TABLE = "a;b\n1,5;x\n";

test("warns of a result that would be read as thousands beside decimal commas", async () => {
  expect((await csvu(STEPS, TABLE)).stderr).toMatch(/warning: .*1\.125 as thousands; reformat --number plain/);
});

test("the remedy that it names gives the right value", async () => {
  const result = await csvu(["reformat", "-f", "a", "--number", "plain", "then", ...STEPS], TABLE);
  expect(result).toEqual({ exit: 0, stdout: "a,b,c,d\n1.5,x,1.125,2.25\n", stderr: "" });
});

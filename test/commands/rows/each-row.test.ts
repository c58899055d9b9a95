import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { csvu, inFolder } from "../../helpers/csvu.js";

test("prints to the file that -o names, and leaves cells as text", async () => {
  inFolder();
  const result = await csvu(["each-row", "-e", "console.log($a)", "-o", "out.txt"], "a\n5%% %s\n");
  expect(result).toEqual({ exit: 0, stdout: "", stderr: "" });
  expect(readFileSync("out.txt", "utf8")).toBe("5%% %s\n");
});

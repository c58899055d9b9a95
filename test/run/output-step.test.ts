import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { stringify, write } from "../../src/index.js";
import { csvu, inFolder } from "../helpers/csvu.js";

const TABLE = "item,price\nTea & cake,4.50\n";

test.each([
  ["html", "to-html"],
  ["tex", "to-latex"],
])("the format %s is what %s writes", async (format, command) => {
  inFolder({ "in.csv": TABLE });
  const { stdout } = await csvu([command, "in.csv"]);
  await csvu(["head", "in.csv", "-o", `out.${format}`]);
  expect(readFileSync(`out.${format}`, "utf8")).toBe(stdout);
  expect((await csvu(["convert", "in.csv", "--to", format])).stdout).toBe(stdout);
  expect((await csvu(["convert", "in.csv", "--to", format, "--inplace"])).exit).toBe(2);
});

test("a program writes them too", async () => {
  inFolder({});
  const rows = [{ item: "Tea & cake", price: "4.50" }];
  expect(await stringify(rows, { to: "tex" })).toBe((await csvu(["to-latex"], TABLE)).stdout);
  await write("out.html", rows);
  expect(readFileSync("out.html", "utf8")).toBe((await csvu(["to-html"], TABLE)).stdout);
});

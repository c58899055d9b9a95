import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { read } from "../helpers/files.js";
import { readerShell } from "../helpers/manual.js";
import { header, paid, parallelRecipe, rowsWith } from "./scale-recipes.js";

const hasParallel = spawnSync("parallel", ["--version"], { encoding: "utf8" }).stdout?.startsWith("GNU parallel");

test.skipIf(!hasParallel)("the recipe for GNU parallel keeps order and cells with line breaks", async () => {
  const rows = rowsWith("\r\n");
  const run = readerShell({ "orders.csv": header + rows.join("") });

  const { exit, stderr } = await run(parallelRecipe, { HOME: process.cwd() });

  expect(exit, stderr).toBe(0);
  expect(readdirSync("parts").filter((name) => name.endsWith(".out")).length).toBeGreaterThan(2);
  expect(read("paid.csv")).toBe(paid(rows));
});

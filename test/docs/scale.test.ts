import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { read } from "../helpers/files.js";
import { blocksOf, readerShell } from "../helpers/manual.js";

const hasParallel = spawnSync("parallel", ["--version"], { encoding: "utf8" }).stdout?.startsWith("GNU parallel");
const hasSpark = spawnSync("sh", ["-c", "command -v spark-submit"]).status === 0;

const [parallelRecipe, sparkRecipe] = blocksOf("docs/scale.md", "sh").map(
  (recipe) => `set -e; ${recipe.replace("64M", "1K")}`,
);
const header = "id,status,note\n";
const rowsWith = (lineEnd: string) =>
  Array.from({ length: 90 }, (_, id) => `${id},${id % 3 ? "open" : "paid"},"a ""b""\n${id},paid,${lineEnd}é"\n`);
const paid = (rows: string[]) => header + rows.filter((_, id) => id % 3 === 0).join("");

test.skipIf(!hasParallel)("the recipe for GNU parallel keeps order and cells with line breaks", async () => {
  const rows = rowsWith("\r\n");
  const run = readerShell({ "orders.csv": header + rows.join("") });

  const { exit, stderr } = await run(parallelRecipe, { HOME: process.cwd() });

  expect(exit, stderr).toBe(0);
  expect(readdirSync("parts").filter((name) => name.endsWith(".out")).length).toBeGreaterThan(2);
  expect(read("paid.csv")).toBe(paid(rows));
});

test.skipIf(!hasSpark)("the recipe for Spark keeps cells with line breaks", { timeout: 180_000 }, async () => {
  const rows = rowsWith("\n");
  const [program] = blocksOf("docs/scale.md", "python");
  const run = readerShell({ "orders.csv": header + rows.join(""), "paid.py": program });

  const { exit, stderr } = await run(sparkRecipe, { SPARK_LOCAL_IP: "127.0.0.1" });

  expect(exit, stderr).toBe(0);
  expect((await run("csvu sort-rows --by-field +id paid.csv")).stdout).toBe(paid(rows));
});

import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { blocksOf, readerShell } from "../helpers/manual.js";
import { header, paid, rowsWith, sparkRecipe } from "./scale-recipes.js";

const hasSpark = spawnSync("sh", ["-c", "command -v spark-submit"]).status === 0;
/** In a run this short, Java's optimising compiler costs more than it saves. */
const JAVA_TOOL_OPTIONS = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

test.skipIf(!hasSpark)("the recipe for Spark keeps cells with line breaks", { timeout: 180_000 }, async () => {
  const rows = rowsWith("\n");
  const [program] = blocksOf("docs/scale.md", "python");
  const run = readerShell({ "orders.csv": header + rows.join(""), "paid.py": program });

  const { exit, stderr } = await run(sparkRecipe, { SPARK_LOCAL_IP: "127.0.0.1", JAVA_TOOL_OPTIONS });

  expect(exit, stderr).toBe(0);
  expect((await run("csvu sort-rows --by-field +id paid.csv")).stdout).toBe(paid(rows));
});

import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, inFolder, start } from "../../helpers/csvu.js";

test("without the package, SQL and Parquet give the install command and the rest works", async () => {
  inFolder({ "t.csv": "a\n1\n" });
  for (const part of ["bin", "dist", "package.json"]) cpSync(join(ROOT, part), part, { recursive: true });
  const run = (...args) => start(process.execPath, ["bin/csvu.js", ...args, "t.csv"]).done;
  const refusal = { exit: 2, stderr: expect.stringContaining("is not installed; run npm install @duckdb/node-api") };
  expect(await run("sql", "FROM t")).toMatchObject(refusal);
  expect(await run("convert", "-o", "t.parquet")).toMatchObject(refusal);
  expect(await run("convert")).toMatchObject({ exit: 0, stdout: "a\n1\n" });
}, 30_000);

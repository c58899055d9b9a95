import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { BIN, ROOT, inFolder, start } from "../support/csvu.js";
import { read } from "../support/files.js";

const hasParallel = spawnSync("parallel", ["--version"], { encoding: "utf8" }).stdout?.startsWith("GNU parallel");

test.skipIf(!hasParallel)("the recipe for GNU parallel keeps order and cells with line breaks", async () => {
  const header = "id,status,note\n";
  const rows = Array.from({ length: 90 }, (_, id) => `${id},${id % 3 ? "open" : "paid"},"a ""b""\n${id},paid,\r\né"\n`);
  const folder = inFolder({ "orders.csv": header + rows.join("") });
  mkdirSync(".bin");
  symlinkSync(BIN, ".bin/csvu");
  const [, recipe] = /## GNU parallel\n\n```sh\n(.*?)```/s.exec(read(`${ROOT}docs/scale.md`));
  const env = { ...process.env, HOME: folder, PATH: `${folder}/.bin:${process.env.PATH}` };

  const { exit, stderr } = await start("bash", ["-e", "-o", "pipefail", "-c", recipe.replace("64M", "1K")], { env })
    .done;

  expect(exit, stderr).toBe(0);
  expect(readdirSync("parts").filter((name) => name.endsWith(".out")).length).toBeGreaterThan(2);
  expect(read("paid.csv")).toBe(header + rows.filter((_, id) => id % 3 === 0).join(""));
});

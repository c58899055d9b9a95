import { join } from "node:path";
import { expect, test } from "vitest";
import { CATALOG } from "../../src/cli/catalog.js";
import { ROOT, csvu, inFolder, lines } from "../helpers/csvu.js";
import { blocksOf } from "../helpers/manual.js";

test("the command in CONTRIBUTING.md gives the output of its example", async () => {
  const [source] = blocksOf("CONTRIBUTING.md", "ts");
  const folder = inFolder({ "command.ts": source.replaceAll('"../../', `"${ROOT}src/`) });
  const loaded = await import(join(folder, "command.ts"));
  const { name, summary, examples } = loaded.default;
  CATALOG.push({ name, summary, aliases: [], group: "cells", load: async () => loaded });

  const [{ args, input, output }] = examples;
  expect(await csvu([name, ...args], lines(...input))).toEqual({ exit: 0, stdout: lines(...output), stderr: "" });
});

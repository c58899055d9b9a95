// Every command's examples, run by the built program. The other suites run the source, so they miss a fault in the pack.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, test } from "vitest";
import { CATALOG } from "../../src/cli/catalog.js";
import { lines, startCsvu } from "../helpers/csvu.js";

const commands = await Promise.all(CATALOG.map(async (entry) => (await entry.load()).default));
const examples = commands.flatMap(({ name, examples }) => examples.map((example) => [name, example.title, example]));

const scratch = mkdtempSync(join(tmpdir(), "csvu-test-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

test.concurrent.for(examples)("%s: %s", async ([name, , example], { expect }) => {
  const { args, input = [], files = {}, output, exit = 0 } = example;
  // The tests run side by side, so none may change the working folder.
  const cwd = mkdtempSync(join(scratch, "example-"));
  for (const [file, content] of Object.entries<string[]>(files)) {
    mkdirSync(dirname(join(cwd, file)), { recursive: true });
    writeFileSync(join(cwd, file), lines(...content));
  }
  const { child, done } = startCsvu([name, ...args], { cwd });
  // A command that reads no input may have closed the pipe already.
  child.stdin.on("error", () => {}).end(lines(...input));
  const result = await done;
  expect(result, result.stderr).toMatchObject({ exit, stdout: lines(...output) });
});

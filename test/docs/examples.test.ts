// Runs every `console` block of the manual in a shell, and compares what it prints.
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../helpers/csvu.js";
import { blocksOf, pagesIn, readerShell } from "../helpers/manual.js";

const pages = pagesIn("", "docs")
  .map((page) => ({ page, steps: blocksOf(page, "console").flatMap(stepsOf) }))
  .filter(({ steps }) => steps.length > 0);

/** A command starts with `$ ` and goes on after a final backslash. The lines below it are its stdout and stderr. */
function stepsOf(block: string) {
  return block
    .split(/^\$ /m)
    .slice(1)
    .map((step) => {
      const [, command, output] = /^((?:.*\\\n)*.*)\n([^]*)$/.exec(step);
      return { command, output };
    });
}

test.for(pages)("the examples in $page give the output shown", async ({ steps }) => {
  const run = readerShell();
  for (const { command, output } of steps) {
    // A page introduces a file by showing it.
    const shown = /^cat ([\w./-]+)$/.exec(command)?.[1];
    if (shown && !existsSync(shown)) {
      mkdirSync(dirname(shown), { recursive: true });
      writeFileSync(shown, output);
      continue;
    }
    const { exit, stdout } = await run(`exec 2>&1; ${command}`);
    expect(stdout.trimEnd(), command).toBe(output.trimEnd());
    // Only a command that shows a message or a finding may fail.
    if (output === "") expect(exit, command).toBe(0);
  }
});

test("the README's first command, once built, totals by group", async () => {
  const run = readerShell();
  symlinkSync(join(ROOT, "bin"), "bin");
  const command = blocksOf("README.md", "sh")[0].replace(/^(npm [^&]+&& )+/, "");
  expect(await run(command)).toMatchObject({ exit: 0, stdout: expect.stringContaining("\nGreen tea,25\n") });
});

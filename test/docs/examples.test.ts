// Runs every `console` block of the manual in a shell, and compares what it prints.
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { BIN, ROOT, inFolder, start } from "../support/csvu.js";

const pages = ["", "docs"]
  .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => join(folder, name)))
  .filter((path) => path.endsWith(".md"))
  .map((page) => ({ page, steps: stepsOf(readFileSync(join(ROOT, page), "utf8")) }))
  .filter(({ steps }) => steps.length > 0);

/** A command starts with `$ ` and goes on after a final backslash. The lines below it are its stdout and stderr. */
function stepsOf(markdown: string) {
  return [...markdown.matchAll(/^```console\n(.*?)^```$/gms)].flatMap(([, block]) =>
    block
      .split(/^\$ /m)
      .slice(1)
      .map((step) => {
        const [, command, output] = /^((?:.*\\\n)*.*)\n([^]*)$/.exec(step);
        return { command, output };
      }),
  );
}

test.for(pages)("the examples in $page give the output shown", async ({ steps }) => {
  const folder = inFolder();
  for (const copied of ["fixtures", "examples"]) {
    if (existsSync(join(ROOT, copied))) cpSync(join(ROOT, copied), copied, { recursive: true });
  }
  mkdirSync(".bin");
  symlinkSync(BIN, ".bin/csvu");
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, PATH: `${folder}/.bin:${process.env.PATH}` };
  for (const { command, output } of steps) {
    // A page introduces a file by showing it.
    const shown = /^cat ([\w./-]+)$/.exec(command)?.[1];
    if (shown && !existsSync(shown)) {
      mkdirSync(dirname(shown), { recursive: true });
      writeFileSync(shown, output);
      continue;
    }
    const { child, done } = start("bash", ["-o", "pipefail", "-c", `exec 2>&1; ${command}`], { env });
    child.stdin.end();
    const { exit, stdout } = await done;
    expect(stdout.trimEnd(), command).toBe(output.trimEnd());
    // Only a command that shows a message or a finding may fail.
    if (output === "") expect(exit, command).toBe(0);
  }
});

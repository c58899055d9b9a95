// Types into a real interactive shell, in a pseudo-terminal from util-linux's `script`.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { onTestFinished, vi } from "vitest";
import { BIN, ROOT, start } from "./csvu.js";

type ShellName = keyof typeof SHELLS;

/** How to start each shell without anyone's settings, and how to give it the prompt `<ready>`. */
const SHELLS = {
  bash: ["bash --norc --noprofile", "PS1='<'ready'>'"],
  zsh: ["zsh -f", "PS1='<'ready'>'; autoload -Uz compinit; compinit -u -D"],
  fish: ["fish --no-config", "set fish_autosuggestion_enabled 0; function fish_prompt; echo '<'ready'>'; end"],
  tcsh: ["tcsh -f", "set prompt='<'ready'>'"],
};

/** A fake program that completes as csvu does, but prints its arguments instead of running. */
const FAKE_PROGRAM = `#!/bin/sh
[ -n "$COMP_LINE" ] && exec '${process.execPath}' '${BIN}'
for word; do printf '<arg>%s</arg>' "$word"; done; echo '<done>'
`;

export function canType(shell: ShellName) {
  const version = (program: string) => spawnSync(program, ["--version"], { encoding: "utf8" }).stdout ?? "";
  return version("script").includes("util-linux") && version(shell) !== "";
}

/** Starts a shell in the working folder. The returned function types a line, and gives the command's arguments. */
export async function openShell(shell: ShellName, programs: readonly string[]) {
  const home = process.cwd();
  mkdirSync(".bin");
  for (const program of programs) writeFileSync(`.bin/${program}`, FAKE_PROGRAM, { mode: 0o755 });
  const [command, setup] = SHELLS[shell];
  const env = { HOME: home, PATH: `${home}/.bin:${process.env.PATH}`, TERM: "xterm", LANG: "C.UTF-8" };
  const { child, done } = start("script", ["-qc", `stty cols 400 rows 50; exec ${command}`, "/dev/null"], { env });
  onTestFinished(async () => {
    // A shell that is killed would still be saving its history while the folder is removed.
    child.stdin.write("\x15exit\n");
    const stuck = setTimeout(() => child.kill("SIGKILL"), 5000);
    await done;
    clearTimeout(stuck);
  });
  let screen = "";
  child.stdout.on("data", (text) => (screen += text));
  const enter = async (keys: string, end: RegExp) => {
    screen = "";
    child.stdin.write(`${keys}\n`);
    await vi.waitFor(
      () => {
        if (!end.test(screen))
          throw new Error(`after ${JSON.stringify(keys)}, the screen is ${JSON.stringify(screen)}`);
      },
      { timeout: 15_000, interval: 10 },
    );
  };
  await enter(`${setup}; source '${ROOT}completions/csvu.${shell}'`, /<ready>/);
  return async (keys: string) => {
    await enter(keys, /<done>.*<ready>/s);
    return [...screen.matchAll(/<arg>(.*?)<\/arg>/g)].map(([, word]) => word);
  };
}

// Runs programs in an environment like that of a user's shell.
import { spawnSync } from "node:child_process";

/** `npm run` describes the checkout in these variables, and a user's shell has none of them. */
const CHECKOUT_VARIABLES = /^(npm_(package|lifecycle)_|npm_config_(local_|global_)?prefix$|NODE_PATH$)/;
const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !CHECKOUT_VARIABLES.test(name)));

/** Programs that `action` starts are looked up in `path`. */
export function withPath(path, action) {
  inherited.PATH = path;
  try {
    action();
  } finally {
    inherited.PATH = process.env.PATH;
  }
}

export function attempt(program, words, { env, ...settings } = {}) {
  const result = spawnSync(program, words, { encoding: "utf8", env: { ...inherited, ...env }, ...settings });
  if (result.error) throw result.error;
  return result;
}

/** Returns the stdout of a program that must succeed. */
export function run(program, words, settings) {
  const { status, stdout, stderr } = attempt(program, words, settings);
  if (status !== 0) throw new Error(`${program} ${words.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

export function npm(words, settings) {
  return run("npm", [...words, "--prefer-offline", "--no-audit", "--no-fund"], settings);
}

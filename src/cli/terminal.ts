// Detects terminals and writes to stderr, without setting up the streams of `process`.
import { fstatSync, statSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { systemCode } from "../core/diagnostics/index.js";
import { MAYBE_PIPE } from "../io/stats.js";

/** Rules out files, pipes and /dev/null without `node:tty`, which takes longer to load than a small job takes to run. */
function mayBeTerminal(descriptor: number): boolean {
  const stats = fstatSync(descriptor, MAYBE_PIPE);
  return (
    stats.isCharacterDevice() && stats.rdev !== statSync("/dev/null", { bigint: true, throwIfNoEntry: false })?.rdev
  );
}

export function isTerminal(descriptor: number): boolean {
  return (
    mayBeTerminal(descriptor) &&
    (createRequire(import.meta.url)("node:tty") as typeof import("node:tty")).isatty(descriptor)
  );
}

export function canDrawOnStderr(): boolean {
  return isTerminal(2) && process.env.TERM !== "dumb";
}

export function writeStderr(text: string): void {
  for (let rest = Buffer.from(text); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(2, rest));
    } catch (error) {
      if (systemCode(error) !== "EAGAIN") return;
    }
  }
}

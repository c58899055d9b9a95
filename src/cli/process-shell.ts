// The real process as a shell. `process.stdout` and its kin are left alone: they are slow to set up, and make pipes
// non-blocking.
import { fstatSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { ByteSource, descriptorFeed } from "../io/input/byte-source.js";
import { descriptorSink } from "../io/output/byte-sink.js";
import { systemCode, type Progress } from "../table/index.js";
import type { Shell } from "./main.js";

function isTerminal(descriptor: 0 | 1 | 2): boolean {
  return (
    fstatSync(descriptor).isCharacterDevice() &&
    (createRequire(import.meta.url)("node:tty") as typeof import("node:tty")).isatty(descriptor)
  );
}

async function startProgress(total: number, unit: string): Promise<Progress> {
  return (await import("./progress-bar.js")).startProgressBar(total, unit);
}

function writeStderr(text: string): void {
  for (let rest = Buffer.from(text); rest.length > 0;) {
    try {
      rest = rest.subarray(writeSync(2, rest));
    } catch (error) {
      if (systemCode(error) !== "EAGAIN") return;
    }
  }
}

export function processShell(): Shell {
  return {
    blocking: true,
    programName: basename(process.argv[1] ?? ""),
    stdin: () => new ByteSource(descriptorFeed(0, "stdin", true)),
    stdout: () => descriptorSink(1, "stdout", true),
    stderr: writeStderr,
    env: process.env,
    get stdinIsTerminal() {
      return isTerminal(0);
    },
    get startProgress() {
      return isTerminal(2) && process.env.TERM !== "dumb" ? startProgress : undefined;
    },
    get terminal() {
      return isTerminal(1) ? { columns: process.stdout.columns || 80, color: !process.env.NO_COLOR } : undefined;
    },
  };
}

// Runs the command line for a test: in this process, or as a real one.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export { csvu, csvuBytes } from "./in-process.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const BIN = join(ROOT, "bin/csvu.js");

/** Makes a folder with these files the working folder for the rest of the test. */
export function inFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "csvu-test-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  process.chdir(folder);
  onTestFinished(() => {
    process.chdir(ROOT);
    rmSync(folder, { recursive: true, force: true });
  });
  return folder;
}

/** Starts a program. `done` gives what it printed and how it ended. */
export function start(program: string, args: readonly string[], settings: object = {}) {
  const child = spawn(program, args, settings);
  let [stdout, stderr] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (stderr += text));
  const done = new Promise<{ exit: number | null; signal: string | null; stdout: string; stderr: string }>(
    (resolve, reject) => {
      child.on("error", reject).on("close", (exit, signal) => resolve({ exit, signal, stdout, stderr }));
    },
  );
  return { child, done };
}

/** The built program as a real process, for signals, locks and pipes. */
export function startCsvu(args: readonly string[], settings: object = {}) {
  return start(process.execPath, [BIN, ...args], settings);
}

export function lines(...rows: readonly string[]) {
  return rows.map((row) => `${row}\n`).join("");
}

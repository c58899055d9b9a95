// Reads and waits for files in a test's working folder.
import { readFileSync, readdirSync } from "node:fs";
import { vi } from "vitest";

export const read = (path: string) => readFileSync(path, "utf8");

/** Lists everything in the working folder, including hidden files. */
export const listing = () => readdirSync(".", { recursive: true, encoding: "utf8" }).sort();

/** Waits until another process has made a path that matches. */
export function appeared(pattern: RegExp) {
  return vi.waitFor(
    () => {
      if (!listing().some((path) => pattern.test(path))) throw new Error(`nothing matches ${pattern}`);
    },
    { timeout: 30_000, interval: 10 },
  );
}

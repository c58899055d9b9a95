// Expected results of a run, for use with `toEqual`.
import { expect } from "vitest";

/** The result of a successful run that printed this and no messages. */
export function printed(stdout: string) {
  return { exit: 0, stdout, stderr: "" };
}

/** The result of a run that failed with a matching message and printed nothing. */
export function refused(message: string | RegExp) {
  const stderr = typeof message === "string" ? expect.stringContaining(message) : expect.stringMatching(message);
  return { exit: 2, stdout: "", stderr };
}

import { expect } from "vitest";
import { csvu } from "./csvu.js";

/** Fills `text` from `input`, with nothing between the documents. */
export function merge(text: string, input: string, ...args: string[]) {
  return csvu(["merge", "--text", text, "--separator", "", ...args], input);
}

export function printed(stdout: string) {
  return { exit: 0, stdout, stderr: "" };
}

export function refused(message: RegExp) {
  return { exit: 2, stdout: "", stderr: expect.stringMatching(message) };
}

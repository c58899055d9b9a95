import { expect } from "vitest";
import { csvu } from "../../../helpers/csvu.js";

function run(template: string, input: string, ...args: string[]) {
  return csvu(["merge", "--syntax", "liquid", "--separator", "", "--text", template, ...args], input);
}

/** The documents that a template gives, less the last line end. */
export async function fill(template: string, input: string, ...args: string[]) {
  const { exit, stdout, stderr } = await run(template, input, ...args);
  expect(exit, stderr).toBe(0);
  return stdout.replace(/\n$/, "");
}

/** The message of a run that must fail and print nothing. */
export async function failure(template: string, input: string, ...args: string[]) {
  const { exit, stdout, stderr } = await run(template, input, ...args);
  expect({ exit, stdout }).toEqual({ exit: 2, stdout: "" });
  return stderr;
}

import { expect } from "vitest";
import { csvu } from "./csvu.js";

/** Converts the input, and checks that the result is the same when it arrives byte by byte. */
export async function convertFrom(format: string, input: string | Buffer, ...args: string[]) {
  const command = ["convert", "--from", format, ...args];
  const whole = await csvu(command, input);
  const pieces = [...Buffer.from(input)].map((byte) => Buffer.of(byte));
  expect(await csvu(command, pieces, { batchRows: 1 })).toEqual(whole);
  return whole;
}

export function table(stdout: string) {
  return { exit: 0, stdout, stderr: "" };
}

export function refusal(message: string) {
  return { exit: 2, stdout: "", stderr: expect.stringContaining(message) };
}

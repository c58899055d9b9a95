// Converts between CSV and other formats, for the tests of readers and writers.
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

/** Rows as CSV in which every cell is in quotes, as --output-always-quote writes it. */
export function quotedCsv(rows: readonly (readonly string[])[]) {
  return rows.map((cells) => `${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(",")}\n`).join("");
}

/** Converts CSV to a format and back, and returns the result. */
export async function throughFormat(format: string, csv: string) {
  const written = await csvu(["convert", "--strict", "--to", format], csv);
  return (await csvu(["convert", "--from", format, "--output-always-quote"], written.stdout)).stdout;
}

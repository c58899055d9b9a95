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

/** What comes back from writing CSV in a format and reading that again. */
export async function throughFormat(format: string, csv: string) {
  const written = await csvu(["convert", "--strict", "--to", format], csv);
  return (await csvu(["convert", "--from", format, "--output-always-quote"], written.stdout)).stdout;
}

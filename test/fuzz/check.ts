// What must hold for any bytes at all. Each check throws if it does not.
import { parse } from "csv-parse/sync";
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { RESULTS, ints, kernel } from "../../src/core/kernel/index.js";
import { csvu } from "../helpers/in-process.js";
import { cutAt } from "../helpers/saved-file.js";

/** A kernel that declines every record leaves them all to the state machine. */
async function withoutKernel(run) {
  const { scan } = kernel;
  kernel.scan = (from) => {
    ints.set([from, 0], RESULTS);
    return 0;
  };
  try {
    return await run();
  } finally {
    kernel.scan = scan;
  }
}

/** Buffering decides the order of notes and how much is written before an error, so neither is compared. */
export async function outcome(args, input, pieces = []) {
  const { exit, stdout, stderr } = await csvu([...args, input], pieces);
  assert.ok((exit === 0 || exit === 2) && !stderr.includes("unexpected failure"), `a crash: ${stderr}`);
  const messages = stderr.replaceAll(input === "-" ? "stdin" : input, "INPUT").split("\n");
  return { exit, stdout: exit === 0 ? stdout : "", messages: messages.sort() };
}

function same(actual, expected, claim) {
  try {
    assert.deepEqual(actual, expected);
  } catch (error) {
    throw new Error(`${claim}\n${error.message.slice(0, 3000)}`);
  }
}

function referenceTable({ text, style: { separator, quote, escape }, spans }) {
  const dialect = { delimiter: separator, quote: quote || false, escape: escape || false };
  return parse(text.slice(spans[0][0].start), { ...dialect, record_delimiter: ["\r\n", "\n", "\r"] });
}

/** Returns whether csvu read the case, rather than refusing it. */
export async function check({ bytes, args, cuts, wellFormed }, path: string) {
  writeFileSync(path, bytes);
  const read = ["csv", ...args];
  const fromFile = await outcome(read, path);
  same(await withoutKernel(() => outcome(read, path)), fromFile, "the state machine and the kernel disagree");
  same(await outcome(read, "-", cutAt(bytes, cuts)), fromFile, "a pipe and a file disagree");
  if (wellFormed) {
    same(fromFile.exit, 0, `a well-formed file is refused: ${fromFile.messages}`);
    same(parse(fromFile.stdout), wellFormed.table, "the table is not the one that was saved");
    same(parse(fromFile.stdout), referenceTable(wellFormed), "csvu and csv-parse disagree");
  }
  await outcome([...read, "--inplace"], path);
  assert.ok(readFileSync(path).equals(bytes), "an edit that changes nothing changed the file");
  return fromFile.exit === 0;
}

// Text in any encoding as numbered lines, without those that the options skip at its start and its end.
import { CsvuError, quoted } from "../../../core/diagnostics/index.js";
import { userRegex } from "../../../core/table/index.js";
import { TextSource } from "../../input/text-source.js";
import type { ReadSetup } from "../contract.js";
import { checkSize, parseError } from "./errors.js";

/** Lines that follow each other, without their line ends. */
export interface Lines {
  readonly texts: readonly string[];
  /** The number of the first in the file. */
  readonly first: number;
}

export function isBlank(text: string): boolean {
  return !/[^ \t]/.test(text);
}

async function* allLines(setup: ReadSetup): AsyncGenerator<Lines> {
  const { source, name, options, notes } = setup;
  const text = await TextSource.open(source, name, options, notes);
  let first = 1;
  let unfinished = "";
  let afterCr = false;
  try {
    for await (const bytes of text) {
      const chunk = bytes.toString("utf8", afterCr && bytes[0] === 0x0a ? 1 : 0);
      afterCr = chunk.endsWith("\r");
      const texts = chunk.split(/\r\n?|\n/);
      texts[0] = unfinished + texts[0];
      unfinished = texts.pop()!;
      yield { texts, first };
      first += texts.length;
      // A line has at least as many bytes as characters. The exact size is checked once the line is complete.
      checkSize(setup, unfinished.length, first);
    }
  } catch (error) {
    if (error instanceof CsvuError && error.code === "parse") error.line ??= first;
    throw error;
  }
  if (unfinished !== "") yield { texts: [unfinished], first };
}

async function* withoutTop(input: AsyncIterable<Lines>, setup: ReadSetup): AsyncGenerator<Lines> {
  const { skipLines = 0, inputSkipUntilPattern: source } = setup.options;
  const pattern = source === undefined ? undefined : userRegex("--input-skip-until-pattern", source);
  let started = false;
  let skipped = false;
  for await (const { texts, first } of input) {
    const isStart = (text: string, index: number): boolean =>
      first + index > skipLines && pattern?.test(text) !== false;
    const start = started ? 0 : texts.findIndex(isStart);
    if (start < 0) {
      skipped ||= texts.length > 0;
      continue;
    }
    started = true;
    yield { texts: texts.slice(start), first: first + start };
  }
  if (started || !skipped) return;
  if (source === undefined) return setup.notes.warn("--skip-lines leaves no line to read", { file: setup.name });
  const hint = "give --input-skip-until-pattern a pattern that the table's first line matches";
  throw parseError(setup, undefined, `no line matches ${quoted(source)}`, hint);
}

/** Blank lines at the very end do not count. */
async function* withoutFooter(input: AsyncIterable<Lines>, count: number): AsyncGenerator<Lines> {
  const held: string[] = [];
  let filled = 0;
  for await (const { texts, first } of input) {
    const firstHeld = first - held.length;
    for (const text of texts) {
      held.push(text);
      if (!isBlank(text)) filled = held.length;
    }
    if (filled <= count) continue;
    yield { texts: held.splice(0, filled - count), first: firstHeld };
    filled = count;
  }
}

export function readLines(setup: ReadSetup): AsyncIterable<Lines> {
  const lines = withoutTop(allLines(setup), setup);
  return setup.options.skipFooter ? withoutFooter(lines, setup.options.skipFooter) : lines;
}

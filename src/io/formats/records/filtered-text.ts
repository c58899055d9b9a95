// The text of an input with the skipped lines left blank, for formats whose parsers count the lines themselves.
import { ByteSource } from "../../input/byte-source.js";
import { TextSource } from "../../input/text-source.js";
import type { ReadSetup } from "../contract.js";
import { readLines } from "./lines.js";

/** UTF-8 that is read into the heap. */
export type TextFeed = Pick<TextSource, "fill">;

/** Runs of lines in which those that the options skip are blank, so that the others keep their numbers. */
export async function* filteredLines(setup: ReadSetup): AsyncGenerator<readonly string[]> {
  const { commentChar } = setup.options;
  let next = 1;
  for await (const { texts, first } of readLines(setup)) {
    if (first > next) yield Array<string>(first - next).fill("");
    yield commentChar ? texts.map((text) => (text.startsWith(commentChar) ? "" : text)) : texts;
    next = first + texts.length;
  }
}

async function* joined(runs: AsyncIterable<readonly string[]>): AsyncGenerator<string> {
  for await (const texts of runs) if (texts.length > 0) yield `${texts.join("\n")}\n`;
}

/** The text is split into lines only if an option needs that, so a line may otherwise have any length. */
export async function filteredText(setup: ReadSetup): Promise<TextFeed> {
  const { source, name, options, notes } = setup;
  const skips = options.skipLines || options.skipFooter || options.commentChar || options.inputSkipUntilPattern;
  return skips ? ByteSource.of(joined(filteredLines(setup))) : TextSource.open(source, name, options, notes);
}

import { CsvuError } from "../../table/index.js";
import type { ReadSetup } from "../formats.js";
import { TextSource } from "../input/text-source.js";

/** Calls `take` with each line, joined with those that continue it, and the number of its first physical line. */
export async function readUnfolded(
  { source, name, options, notes }: ReadSetup,
  take: (text: string, line: number) => void,
): Promise<void> {
  let count = 0;
  let first = 0;
  let held = "";
  let unfinished = "";
  let afterCr = false;
  const add = (text: string): void => {
    count++;
    if (held !== "" && text.length > 1 && text.startsWith(" ")) {
      held += text.slice(1);
      return;
    }
    if (first > 0) take(held, first);
    held = text === " " ? "" : text;
    first = count;
  };
  const text = await TextSource.open(source, name, options, notes);
  try {
    for await (const bytes of text) {
      const chunk = bytes.toString("utf8", afterCr && bytes[0] === 0x0a ? 1 : 0);
      afterCr = chunk.endsWith("\r");
      const lines = chunk.split(/\r\n?|\n/);
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop()!;
      lines.forEach(add);
      if (held.length + unfinished.length > options.maxRecordSize)
        throw tooLong(options.maxRecordSize, name, count + 1);
    }
  } catch (error) {
    if (error instanceof CsvuError && error.code === "parse") error.line ??= count + 1;
    throw error;
  }
  add(unfinished);
  add("");
}

export function tooLong(limit: number, file: string, line: number): CsvuError {
  const hint = "raise --max-record-size if that is right";
  return new CsvuError(`a paragraph is longer than ${limit} bytes`, { code: "parse", file, line, hint });
}

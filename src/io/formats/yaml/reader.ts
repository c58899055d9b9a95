// YAML is rewritten as JSON for the JSON reader. The text and its JSON are held while it is parsed, so that happens in
// pieces: between documents, and between the items of a list at the left margin.
import type { RowSource } from "../../../core/table/index.js";
import { expectBlocking } from "../../../core/table/blocking-work.js";
import { ByteSource } from "../../input/byte-source.js";
import { CONFLICT_MARKER, conflictError } from "../conflict-marker.js";
import type { ReadSetup } from "../contract.js";
import { readJson } from "../json/reader.js";
import { parseError } from "../records/errors.js";
import { filteredLines } from "../records/filtered-text.js";
import { YamlAsJson } from "./as-json.js";

const PIECE = 32 * 1024;
const MAX_PIECE = 16 * 2 ** 20;
const ITEM = /^-(?:[ \t]|$)/;
const DOCUMENT = /^---(?:[ \t]|$)/;
const NO_CONTENT = /^(?:---)?[ \t]*(?:#|$)/;

async function* jsonPieces(setup: ReadSetup): AsyncGenerator<string> {
  const converter = new YamlAsJson(setup, await import("yaml"));
  // A string that grows line by line takes many times its size, so the lines of each run are joined first.
  let piece = "";
  let lines: string[] = [];
  let size = 0;
  const joinLines = (): string => {
    if (lines.length > 0) piece += `${lines.join("\n")}\n`;
    lines = [];
    return piece;
  };
  let first = 1;
  let line = 1;
  /** Undefined until the document's first content. */
  let isList: boolean | undefined;
  let hasDirectives = false;
  for await (const texts of filteredLines(setup)) {
    for (const text of texts) {
      if (text.startsWith(CONFLICT_MARKER)) throw conflictError({ file: setup.name, line });
      if (DOCUMENT.test(text)) isList = undefined;
      if (size >= PIECE && !hasDirectives && (DOCUMENT.test(text) || (isList && ITEM.test(text)))) {
        yield converter.convert(joinLines(), first);
        [piece, size, first] = ["", 0, line];
      }
      hasDirectives ||= text.startsWith("%");
      if (!NO_CONTENT.test(text)) isList ??= ITEM.test(text) && setup.options.jsonPath === undefined;
      lines.push(text);
      size += text.length + 1;
      line++;
      if (size > 2 * PIECE) expectBlocking();
      if (size > MAX_PIECE) {
        const hint = "make the rows a list at the left margin, or use JSON";
        throw parseError(setup, first, "YAML that must be read in one piece is longer than 16 MiB", hint);
      }
    }
    joinLines();
  }
  yield converter.convert(piece, first);
}

export function openYaml(setup: ReadSetup): Promise<RowSource> {
  return readJson(setup, ByteSource.of(jsonPieces(setup)), "documents");
}

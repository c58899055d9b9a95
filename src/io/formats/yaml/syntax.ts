// Parses YAML into its syntax tree, which takes hundreds of bytes a token. So the finished items of long lists are
// handed over on the way, and the rest is limited by --memory.
import type * as Yaml from "yaml";
import type { ReadSetup } from "../contract.js";
import { MAX_DEPTH, tooDeep } from "../json/scanner.js";
import { parseError } from "../records/errors.js";

/** The measured peak for each token, with the nodes made of it, and what the tokens may take beyond `--memory`. */
const TOKEN_BYTES = 700;
const SPARE_BYTES = 128 * 2 ** 20;
const TOKENS_AT_A_TIME = 4096;
/** The parser still changes the last items of a list, to give them their comments. */
const OPEN_ITEMS = 2;

interface SyntaxReader {
  readonly lineCounter: Yaml.LineCounter;
  lineAt(offset: number): number;
  /** Gets the first items of the list at `list.offset`, which are then missing from the tree. */
  takeItems(list: Yaml.CST.BlockSequence): void;
}

export function parseSyntax(yaml: typeof Yaml, text: string, setup: ReadSetup, reader: SyntaxReader): Yaml.CST.Token[] {
  const limit = Math.floor((setup.workspace.budget + SPARE_BYTES) / TOKEN_BYTES);
  const parser = new yaml.Parser(reader.lineCounter.addNewLine);
  const documents: Yaml.CST.Token[] = [];
  /** The offsets of the tokens that are in the tree. */
  const held: number[] = [];
  const handOver = (list: Yaml.CST.Token): void => {
    if (list.type !== "block-seq" || list.items.length <= OPEN_ITEMS) return;
    const items = list.items.splice(0, list.items.length - OPEN_ITEMS);
    const [from, to] = [items, list.items].map(([item]) => {
      const offset = item!.start[0]?.offset ?? list.offset;
      return held.findLastIndex((start) => start < offset) + 1;
    }) as [number, number];
    held.splice(from, to - from);
    reader.takeItems({ ...list, items });
  };

  let count = 0;
  // After an anchor or a directive, an item may mean nothing without the rest of the text.
  let itemsStandAlone = true;
  reader.lineCounter.addNewLine(0);
  for (const lexeme of new yaml.Lexer().lex(text)) {
    if (/^[&*%]/.test(lexeme)) itemsStandAlone = false;
    held.push(parser.offset);
    documents.push(...parser.next(lexeme));
    if (parser.stack.length > MAX_DEPTH + 2) throw tooDeep(setup, reader.lineAt(parser.offset));
    if (++count % TOKENS_AT_A_TIME !== 0) continue;
    if (itemsStandAlone) parser.stack.forEach(handOver);
    if (held.length > limit) {
      const message = `YAML that must be read in one piece has more than ${limit} tokens, the limit at this --memory`;
      const hint = "raise --memory, make the rows a list at the left margin, or use JSON";
      throw parseError(setup, reader.lineAt(parser.offset), message, hint);
    }
  }
  return [...documents, ...parser.end()];
}

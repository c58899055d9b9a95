import { quoted, type CsvuError } from "../../../core/diagnostics/index.js";
import type { ReadSetup } from "../contract.js";
import { checkSize, parseError } from "../records/errors.js";
import type { Group } from "./groups.js";

const SPACE = /\s*/y;
const COMMENT = /%.*/y;
const KEY = /[^\s,={}]*/y;
const WORD = /[^\s"#%(),={}]+/y;
const TOKENS = /\\"|[{}"]/g;

/** Reads the inside of one BibTeX entry. */
export class EntryScanner {
  private at = 0;
  private bytes = 0;

  /** `strings` holds the values of `@string`, by names in lower case. */
  constructor(
    private readonly setup: ReadSetup,
    private readonly group: Group,
    private readonly strings: ReadonlyMap<string, string>,
  ) {}

  key(): string {
    this.peek();
    const key = this.match(KEY);
    if (this.peek() !== undefined && !this.skip(","))
      throw this.expected("a comma after the key", "start the entry as in @book{key,");
    return key;
  }

  *fields(): Generator<{ name: string; value: string; line: number }> {
    while (this.peek() !== undefined) {
      if (this.skip(",")) continue;
      const line = this.group.lineAt(this.at);
      const name = this.match(WORD).toLowerCase();
      if (name === "" || !this.skip("=")) throw this.expected("a name and =", "write name = {value}");
      let value = "";
      do {
        const part = this.part();
        // Strings that are joined can be far longer than the entry.
        checkSize(this.setup, (this.bytes += Buffer.byteLength(part)), this.group.line);
        value += part;
      } while (this.skip("#"));
      if (this.peek() !== undefined && !this.skip(","))
        throw this.expected(`a comma after ${quoted(name)}`, "add it, or put the whole value in braces");
      yield { name, value, line };
    }
  }

  private part(): string {
    const opener = this.peek();
    if (opener === "{" || opener === '"') return this.enclosed(opener === "{" ? "}" : '"');
    const word = this.match(WORD);
    if (word === "") throw this.expected("a value", "write {} for an empty one");
    return this.strings.get(word.toLowerCase()) ?? word;
  }

  private enclosed(closer: string): string {
    const { body } = this.group;
    const start = (TOKENS.lastIndex = this.at + 1);
    for (let match, depth = 0; (match = TOKENS.exec(body));) {
      if (depth === 0 && match[0] === closer) {
        this.at = match.index + 1;
        return body.slice(start, match.index);
      }
      depth += match[0] === "{" ? 1 : match[0] === "}" ? -1 : 0;
    }
    throw parseError(this.setup, this.group.lineAt(this.at), "a value is never closed", `end it with ${closer}`);
  }

  /** Moves past white space and comments, and gives the next character. */
  private peek(): string | undefined {
    do this.match(SPACE);
    while (this.match(COMMENT) !== "");
    return this.group.body[this.at];
  }

  private skip(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.at++;
    return found;
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.group.body)?.[0] ?? "";
    this.at += text.length;
    return text;
  }

  private expected(wanted: string, hint: string): CsvuError {
    const [rest] = this.group.body.slice(this.at).split("\n", 1);
    const found = rest ? quoted(rest) : "the end of the entry";
    return parseError(this.setup, this.group.lineAt(this.at), `expected ${wanted}, but found ${found}`, hint);
  }
}

// Finds the named groups of a TeX-like file, such as `\tuple{…}` or `@book{…}`, however they are spread over lines.
import type { ReadSetup } from "../contract.js";
import { RecordSize, parseError } from "../records/errors.js";
import type { LineParser } from "../records/parse.js";

export interface Group {
  readonly name: string;
  /** The text between the outer brackets. */
  readonly body: string;
  readonly line: number;
  /** The line in the file of an offset in `body`. Offsets must be asked for in rising order. */
  lineAt(offset: number): number;
}

export interface GroupSyntax {
  /** Global. Captures the name, and then its bracket, or nothing at the end of a line. */
  readonly opening: RegExp;
  /** Global. Matches brackets and quotes that count, and as longer texts those that do not. */
  readonly tokens: RegExp;
  /** What to do about a group that never ends. */
  readonly unclosedHint: string;
  /** The line without its comment. */
  uncommented(text: string, inGroup: boolean): string;
  /** Gets the text outside the groups. */
  outside?(text: string, line: number): void;
}

class OpenGroup implements Group {
  body = "";
  private readonly lines: { readonly offset: number; readonly line: number }[] = [];
  private passed = 0;
  private depth = 0;
  private inQuotes = false;

  constructor(
    readonly name: string,
    readonly line: number,
    private readonly closer: string,
  ) {}

  /** Takes text up to the closing bracket. Returns the offset after it, or -1 if the group goes on. */
  add(text: string, from: number, line: number, tokens: RegExp): number {
    this.lines.push({ offset: this.body.length, line });
    tokens.lastIndex = from;
    for (let match; (match = tokens.exec(text));) {
      const [token] = match;
      if (token === "{") this.depth++;
      else if (this.depth > 0) this.depth -= token === "}" ? 1 : 0;
      else if (token === '"') this.inQuotes = !this.inQuotes;
      else if (token === this.closer && (token === "}" || !this.inQuotes)) {
        this.body += text.slice(from, match.index);
        return match.index + 1;
      }
    }
    this.body += `${text.slice(from)}\n`;
    return -1;
  }

  lineAt(offset: number): number {
    while ((this.lines[this.passed + 1]?.offset ?? Infinity) <= offset) this.passed++;
    return this.lines[this.passed]!.line;
  }
}

export function groupParser(setup: ReadSetup, syntax: GroupSyntax, take: (group: Group) => void): LineParser {
  const { opening, tokens } = syntax;
  const recordSize = new RecordSize(setup, "its bracket is never closed");
  let group: OpenGroup | undefined;
  /** A name at the end of a line, whose bracket may start the next. */
  let waiting: { text: string; line: number } | undefined;

  /** Returns the offset after the next opening bracket, or -1. */
  const open = (text: string, from: number, line: number, nameLine: number): number => {
    opening.lastIndex = from;
    const match = opening.exec(text);
    syntax.outside?.(text.slice(from, match?.index), nameLine);
    if (!match) return -1;
    const start = match.index === 0 ? nameLine : line;
    if (match[2]) group = new OpenGroup(match[1]!, start, match[2] === "(" ? ")" : "}");
    else waiting = { text: match[0].trimEnd(), line: start };
    return group ? opening.lastIndex : -1;
  };

  return {
    line(whole, line) {
      const text = (waiting ? `${waiting.text} ` : "") + syntax.uncommented(whole, group !== undefined);
      const nameLine = waiting?.line ?? line;
      waiting = undefined;
      for (let at = 0; at >= 0;) {
        if (!group) {
          at = open(text, at, line, at === 0 ? nameLine : line);
          continue;
        }
        const end = group.add(text, at, line, tokens);
        recordSize.add(text.slice(at, end < 0 ? undefined : end), group.line);
        at = end;
        if (end < 0) return;
        take(group);
        group = undefined;
        recordSize.reset();
      }
    },
    end() {
      if (waiting) syntax.outside?.(waiting.text, waiting.line);
      if (group)
        throw parseError(setup, group.line, `the bracket after "${group.name}" is never closed`, syntax.unclosedHint);
    },
  };
}

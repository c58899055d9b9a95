// Tracks the quotes and comments in a template's own text, so that each value is escaped for the region it is in.
import { asWord, onOneLine, type ContextualEscaper } from "./slots.js";

/** The characters of the template next to a value. A neighbouring value, or an escaped character, counts as `a`. */
interface Neighbours {
  readonly before: string;
  readonly after: string;
}

/** The source of a pattern without groups of its own, and the region that it opens. With no region, it is skipped. */
export type Opening = readonly [pattern: string, open?: (token: string) => Region];

export interface Region {
  /** The source of a pattern, in which `^` and `$` are the ends of a line. */
  readonly close?: string;
  /** The first one that matches is used. `close` is tried before them. */
  readonly openings?: readonly Opening[];
  /** Whether a backslash escapes the next character. */
  readonly backslashes?: boolean;
  /** The region that starts where this one closes. */
  readonly then?: Region;
  write(value: string, neighbours: Neighbours): string;
}

export const LINE_COMMENT: Region = { close: "(?=\\n)", write: onOneLine };
export const BLOCK_COMMENT: Region = {
  close: "\\*/",
  // The spaces also separate a `*` or `/` at either end of the value from one in the template.
  write: (value) => value.replace(/\*(?=\/|$)|\/(?=\*|$)|^(?=[/*])/g, "$& "),
};

/** Writes a value outside quotes with `write`, unless it is part of a longer word. */
export function unquoted(write: Region["write"]): Region["write"] {
  return (value, neighbours) =>
    /[\p{L}\p{N}_]/u.test(neighbours.before + neighbours.after) ? asWord(value) : write(value, neighbours);
}

export function regionEscaper(top: Region): ContextualEscaper {
  const patterns = new WeakMap<Region, { mark: string; pattern: RegExp }>();
  function patternOf(region: Region, mark: string): RegExp {
    if (patterns.get(region)?.mark !== mark) {
      const { close = "(?!)", openings = [], backslashes } = region;
      const groups = [backslashes ? `\\\\?${mark}` : mark, close, ...openings.map(([source]) => source)];
      const source = groups.map((group) => `(${group})`).join("|") + (backslashes ? "|\\\\[^]" : "");
      patterns.set(region, { mark, pattern: new RegExp(source, "gm") });
    }
    return patterns.get(region)!.pattern;
  }

  return ({ text, mark, next }) => {
    const open = [top];
    const pieces: string[] = [];
    let [at, done, escapeEnd] = [0, 0, -1];
    for (;;) {
      const region = open.at(-1)!;
      const pattern = patternOf(region, mark);
      pattern.lastIndex = at;
      const match = pattern.exec(text);
      if (!match) return pieces.join("") + text.slice(done);
      at = pattern.lastIndex;
      if (match[1] !== undefined) {
        const start = at - mark.length;
        const before = (start === done && done > 0) || start === escapeEnd ? "a" : text.charAt(start - 1);
        const after = text.startsWith(mark, at) ? "a" : text.charAt(at);
        // A backslash in the template would cancel the value's first escape.
        pieces.push(
          text.slice(done, start),
          match[1] === mark ? region.write(next(), { before, after }) : asWord(next()),
        );
        done = at;
      } else if (match[2] !== undefined) {
        open.pop();
        if (region.then) open.push(region.then);
      } else if (match[0].startsWith("\\")) {
        escapeEnd = at;
      } else {
        const inner = region.openings?.find((_, index) => match[index + 3] !== undefined)?.[1]?.(match[0]);
        if (inner) open.push(inner);
      }
    }
  };
}

import type { TopLevelToken } from "liquidjs";
import type { Library } from "./library.js";

/** These tags print a value, as `{{ }}` does, so their line is kept. */
const PRINTING = new Set(["echo", "cycle", "increment", "decrement"]);

/** Removes the spaces and line end from each line that has only tags. The source is unchanged, to keep line numbers. */
export function dropTagLines({ TypeGuards: is }: Library, tokens: readonly TopLevelToken[]): void {
  const cuts: (() => void)[] = [];
  let line = { hasTag: false, hasText: false, cuts: [] as (() => void)[] };
  let comments = 0;

  function endLine(): void {
    if (line.hasTag && !line.hasText) cuts.push(...line.cuts);
    line = { hasTag: false, hasText: false, cuts: [] };
  }

  for (const token of tokens) {
    if (is.isTagToken(token)) {
      comments += Number(token.name === "comment") - Number(token.name === "endcomment");
      line[comments === 0 && PRINTING.has(token.name) ? "hasText" : "hasTag"] = true;
    } else if (comments > 0) {
      continue;
    } else if (is.isHTMLToken(token)) {
      const text = token.getText();
      const head = text.indexOf("\n") + 1 || text.length;
      line.hasText ||= /[^ \t\r\n]/.test(text.slice(0, head));
      line.cuts.push(() => (token.trimLeft = Math.max(token.trimLeft, head)));
      if (text.includes("\n")) {
        endLine();
        const tail = text.slice(text.lastIndexOf("\n") + 1);
        line.hasText = /[^ \t]/.test(tail);
        line.cuts.push(() => (token.trimRight = Math.max(token.trimRight, tail.length)));
      }
    } else {
      line.hasText = true;
    }
  }
  endLine();
  for (const cut of cuts) cut();

  // The raw tag ignores trims, so they are made part of each token's bounds.
  for (const token of tokens.filter(is.isHTMLToken)) {
    token.begin += token.trimLeft;
    token.end = Math.max(token.begin, token.end - token.trimRight);
    token.trimLeft = token.trimRight = 0;
  }
}

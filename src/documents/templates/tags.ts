// Finds the control tags in a template's text, such as `if` and `for`, which print nothing.
import { REPEAT_LINE } from "./repeat.js";
import type { Syntax } from "./template.js";

const PRINTING_TAG = /^-?\s*(echo|cycle|increment|decrement|include|render|liquid\b.*\b(echo|cycle))\b/s;

export class TagSyntax {
  private readonly open: string | undefined;
  private readonly close: string | undefined;

  constructor(private readonly syntax: Syntax) {
    [, , this.open, this.close] = syntax.delimiters;
  }

  /** Returns texts and tags alternately. Spaces that a tag's `-` trims are removed from the texts. */
  split(text: string): string[] {
    const { open, close } = this;
    if (open === undefined) return [text];
    const pieces: string[] = [];
    let done = 0;
    const textUpTo = (end: number): string =>
      pieces.at(-1)?.endsWith(`-${close}`) ? text.slice(done, end).trimStart() : text.slice(done, end);
    for (const { 0: tag, index } of text.matchAll(this.syntax.placeholders)) {
      if (!tag.startsWith(open) || PRINTING_TAG.test(tag.slice(open.length))) continue;
      pieces.push(tag.startsWith(`${open}-`) ? textUpTo(index).trimEnd() : textUpTo(index), tag);
      done = index + tag.length;
    }
    return [...pieces, textUpTo(text.length)];
  }

  /** The text's tags, or undefined if it has anything besides tags and spaces. */
  onlyTags(text: string): string | undefined {
    const pieces = this.split(text);
    const hasText = pieces.some((piece, at) => at % 2 === 0 && piece.trim());
    return hasText ? undefined : pieces.filter((_, at) => at % 2 === 1).join("");
  }

  isRepeatLine(text: string): boolean {
    return REPEAT_LINE.test(text);
  }
}

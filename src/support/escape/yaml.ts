// Escapes values in YAML.
import { NUMBER, asWord, filled, inDoubleQuotes, onOneLine, unicodeEscape, type Slots } from "./slots.js";

/** A comment, a block scalar's first line, a scalar in quotes, an anchor or tag, and the punctuation between scalars. */
const TOKEN =
  /#.*|[|>][-+\d]*(?:[ \t]+#.*|[ \t]*)\r?\n|"[^"\\]*(?:\\[^][^"\\]*)*"|'[^']*(?:''[^']*)*'|[&*!][^\s,[\]{}]*|(?:---|[-?:])(?!\S)|(?<=["']):|[[\]{},]|\s+/y;
const PLAIN = /[^](?:(?![ \t]+#|[ \t]*(?::(?!\S)|$)).)*/my;
const PLAIN_IN_FLOW = /[^](?:(?![ \t]+#|[ \t]*(?::(?!\S)|[,[\]{}]|$)).)*/my;

/** Text that no version of YAML reads as markup or as a value of another type. */
const SAFE =
  /^(?!(?:y|n|yes|no|on|off|null|true|false)$)(?!.*(?::(?: |$)| #| $))[\p{L}_/][\p{L}\p{M}\p{N}_ ./@:+()'-]*$/iu;
const TYPED = /^(?:true|false|null|\d{4}-\d\d-\d\d|)$/;

function escaped(text: string): string {
  return inDoubleQuotes(text).replace(/[\x7f-\x9f\u2028\u2029\ufeff]/g, unicodeEscape);
}

/** The lines of a block scalar from `start`, which are indented more than the line that opens it. */
function blockAt(text: string, start: number): { lines: string; indent: string } {
  const opening = text.slice(text.lastIndexOf("\n", start - 2) + 1, start);
  const isItem = /^[ -]*[|>]/.test(opening);
  const least = /^[ -]*/.exec(opening)![0].length + (isItem ? -1 : 1);
  const pattern = new RegExp(`(?: {${Math.max(least, 0)}}.*\\r?\\n?|[ \\t]*\\r?\\n)*`, "y");
  pattern.lastIndex = start;
  const [lines] = pattern.exec(text)!;
  return { lines, indent: /^ *(?=\S)/m.exec(lines)?.[0] ?? "" };
}

function scalar(token: string, slots: Slots): string {
  if (token.startsWith("#")) return filled(token, slots, onOneLine);
  if (/^[&*!]/.test(token)) return filled(token, slots, asWord);
  if (token.startsWith('"')) {
    // A backslash in the template would cancel the value's first escape.
    const values = new RegExp(`\\\\?${slots.mark}|\\\\[^]`, "g");
    return token.replace(values, (found) => filled(found, slots, found === slots.mark ? escaped : asWord));
  }
  if (token.startsWith("'")) {
    const own = token.slice(1, -1).replaceAll("''", "'");
    const text = filled(own.replace(/\s*\n\s*/g, " "), slots);
    // Single quotes have no way to write a line break or a control character.
    return /[\p{Cc}\u2028\u2029]/u.test(text) ? `"${escaped(text)}"` : `'${text.replaceAll("'", "''")}'`;
  }
  const text = filled(token, slots);
  return SAFE.test(text) || NUMBER.test(text) || TYPED.test(text) ? text : `"${escaped(text)}"`;
}

/** A scalar of the template that holds a value is quoted as a whole, if it needs quotes. */
export function escapeInYaml(slots: Slots): string {
  const { text, mark } = slots;
  const pieces: string[] = [];
  let depth = 0;
  const take = (pattern: RegExp, at: number): string | undefined => {
    pattern.lastIndex = at;
    return pattern.exec(text)?.[0];
  };
  for (let at = 0; at < text.length;) {
    const token = take(TOKEN, at) ?? take(depth > 0 ? PLAIN_IN_FLOW : PLAIN, at)!;
    at += token.length;
    if (token === "[" || token === "{") depth++;
    else if (token === "]" || token === "}") depth--;
    if (/^[|>].*\r?\n$/.test(token)) {
      const { lines, indent } = blockAt(text, at);
      const indented = (value: string): string => value.replace(/\r\n?|[\n\u0085\u2028\u2029]/g, `\n${indent}`);
      const [first, block] = [filled(token, slots, onOneLine), filled(lines, slots, indented)];
      // The first line that is not blank sets the indent, so a value must not add to it.
      pieces.push(
        first,
        block.replace(/^\s*\n *(?=\S)|^ *(?=\S)/, (start) => start.replace(/[^\n]/g, "") + indent),
      );
      at += lines.length;
    } else pieces.push(token.includes(mark) ? scalar(token, slots) : token);
  }
  return pieces.join("");
}

// How a value is written in each kind of document, so that it reads as the same text and never as markup.
import { escapeVcard } from "../notations/vcard/content-line.js";
import type { EscapeType } from "./escape-types.js";
import { unescapable } from "./slots.js";

type Escaper = (text: string) => string;

const LINE_BREAK = /\r\n?|\n/g;

/** Controls other than tab and line ends. They print nothing, and TeX and XML refuse them however they are written. */
const CONTROLS = /(?![\t\n\r])\p{Cc}|[\ufffe\uffff]/gu;

const LATEX_WORDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  // After `\\` or `\item`, these would be read as its option or its star.
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
};

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

function withoutControls(text: string): string {
  return text.replace(CONTROLS, (control) => ("\v\f\u0085".includes(control) ? " " : ""));
}

/** The first character of a pair that TeX's fonts would join into a dash, a double quote, ¡ or ¿. */
const LIGATURE = /([-,'`])(?=\1)|[!?](?=`)/g;

function escapeLatex(text: string): string {
  return withoutControls(text)
    .replace(/[&%$#_{}[\]*\\~^<>|]/g, (mark) => LATEX_WORDS[mark] ?? `\\${mark}`)
    .replace(LIGATURE, "$&{}")
    .replace(LINE_BREAK, "\\newline{}");
}

export function escapeEntities(text: string): string {
  return text.replace(/[&<>"']/g, (mark) => ENTITIES[mark]!);
}

function escapeMarkdown(text: string): string {
  return (
    text
      .replace(/[\\`*_[\]<>#|~&]/g, "\\$&")
      // A list mark, or a run of marks that makes a rule or underlines a heading.
      .replace(/^([ \t]*)([-+](?=\s|$)|-(?=[- \t]*$)|=(?==*[ \t]*$))/, "$1\\$2")
      .replace(/^([ \t]*\d+)([.)])(?=\s|$)/, "$1\\$2")
      // An indent would open a block of code.
      .replace(/^(?= {4}| {0,3}\t)[ \t]/, (space) => `&#${space.charCodeAt(0)};`)
      .replace(LINE_BREAK, "<br>")
  );
}

/** The file's own code page is unknown, so non-ASCII text is written as signed UTF-16, with `?` for old readers. */
function escapeRtf(text: string): string {
  return withoutControls(text)
    .replace(/[\\{}]/g, "\\$&")
    .replace(LINE_BREAK, "\\line ")
    .replaceAll("\t", "\\tab ")
    .replace(/[^ -~]/g, (unit) => `{\\uc1\\u${(unit.charCodeAt(0) << 16) >> 16}?}`);
}

function escapeIni(text: string): string {
  if (!/[\r\n]/.test(text)) return text;
  throw unescapable(text, "in a file of one setting a line", "remove its line breaks with csvu replace-newline");
}

const ESCAPERS: Partial<Record<EscapeType, Escaper>> = {
  latex: escapeLatex,
  html: (text) => escapeEntities(text).replace(LINE_BREAK, "<br>"),
  xml: (text) => escapeEntities(withoutControls(text)),
  markdown: escapeMarkdown,
  typst: (text) => text.replace(/[!-/:-@[-`{-~]/g, "\\$&").replace(/\r\n?|[\n\v\f\u0085\u2028\u2029]/g, "\\ "),
  rtf: escapeRtf,
  vcard: (text) => escapeVcard(withoutControls(text)),
  ini: escapeIni,
};

/** The other types have a `ContextualEscaper`, or need no escaping. In e-mail, only the headers have rules. */
export function escaperFor(type: EscapeType): Escaper {
  return ESCAPERS[type] ?? String;
}

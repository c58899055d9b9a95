// How a value is written in each kind of document, so that it reads as the same text and never as markup.
import { CsvuError } from "../table/index.js";
import type { EscapeType } from "./escape-types.js";

export type Escaper = (text: string) => string;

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

/** The first mark of a pair that TeX's fonts would join into a dash, a double quote, ¡ or ¿. */
const LIGATURE = /([-,'`])(?=\1)|[!?](?=`)/g;

function escapeLatex(text: string): string {
  return withoutControls(text)
    .replace(/[&%$#_{}[\]*\\~^<>|]/g, (mark) => LATEX_WORDS[mark] ?? `\\${mark}`)
    .replace(LIGATURE, "$&{}")
    .replace(LINE_BREAK, "\\newline{}");
}

function escapeEntities(text: string): string {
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

function escapeShell(text: string): string {
  if (text.includes("\0")) {
    throw new CsvuError("a value holds a NUL character, which no shell word can", { hint: "remove it from the cell" });
  }
  return `'${text.replaceAll("'", "'\\''")}'`;
}

const ESCAPERS: Record<EscapeType, Escaper> = {
  latex: escapeLatex,
  html: (text) => escapeEntities(text).replace(LINE_BREAK, "<br>"),
  xml: (text) => escapeEntities(withoutControls(text)),
  markdown: escapeMarkdown,
  typst: (text) => text.replace(/[!-/:-@[-`{-~]/g, "\\$&").replace(/\r\n?|[\n\v\f\u0085\u2028\u2029]/g, "\\ "),
  shell: escapeShell,
  json: (text) => JSON.stringify(text).slice(1, -1),
  // This is a message's body. The rule for a header depends on the header.
  email: (text) => text,
  none: (text) => text,
};

export function escaperFor(type: EscapeType): Escaper {
  return ESCAPERS[type];
}

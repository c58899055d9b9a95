// Without the flag u, JavaScript reads /\A/ as /A/ and /\p{L}/ as that very text. Such a literal is translated like the
// pattern of an option, and every other is left as it is.
import type { Program } from "acorn";
import { full } from "acorn-walk";
import { userRegex } from "../../core/table/index.js";

const FOREIGN = /(?<!\\)(?:\\\\)*\\(?:[^\W\d_bBcdDfknrsStuvwWx]|[ux]\{)|\[:[a-z]+:\]/;

export function withTranslatedRegexes(body: string, program: Program, flag: string): string {
  const edits: { start: number; end: number; text: string }[] = [];
  full(program, (node) => {
    if (node.type !== "Literal" || !node.regex || node.regex.flags.includes("v")) return;
    const { pattern, flags } = node.regex;
    if (FOREIGN.test(pattern)) edits.push({ ...node, text: String(userRegex(`in ${flag},`, pattern, flags)) });
  });
  edits.sort((a, b) => b.start - a.start);
  return edits.reduce((code, { start, end, text }) => code.slice(0, start) + text + code.slice(end), body);
}

// The delimiters that mark a placeholder in each syntax.
import { quoted, usageError } from "../../core/diagnostics/index.js";
import { anyOf, literal } from "../../core/values/patterns.js";
import type { SyntaxName } from "./template.js";

/** The name that each `--token` text stands for. */
export type Tokens = ReadonlyMap<string, string>;

const DEFAULT_DELIMITERS: Record<SyntaxName, readonly string[]> = {
  brackets: ["[[", "]]"],
  stars: ["**", "**"],
  percent: ["%", "%"],
  dollar: ["$", ""],
  liquid: ["{{", "}}", "{%", "%}"],
  angle: ["<<", ">>", "<%", "%>"],
};

export function isLiquid(syntax: SyntaxName): boolean {
  return syntax === "liquid" || syntax === "angle";
}

export function splitDelimiters(delimiters: string): string[] {
  return delimiters.trim().split(/\s+/);
}

/** The delimiters of a syntax, replaced by those of `--delimiters` if it is given. */
export function delimitersOf(syntax: SyntaxName, delimiters?: string): readonly string[] {
  const usual = DEFAULT_DELIMITERS[syntax];
  if (delimiters === undefined) return usual;
  if (syntax === "percent" || syntax === "dollar")
    throw usageError(`--syntax ${syntax} takes no --delimiters`, "give them with --syntax brackets");
  const given = splitDelimiters(delimiters);
  if (given.length === 2 || given.length === usual.length) return [...given, ...usual.slice(given.length)];
  const form = isLiquid(syntax) ? "OPEN CLOSE TAGOPEN TAGCLOSE" : "OPEN CLOSE";
  throw usageError(`--delimiters cannot be ${quoted(delimiters)}`, `write '${form}'`);
}

function placeholderSource(syntax: SyntaxName, delimiterList: readonly string[]): string {
  const [open, close, tagOpen, tagClose] = delimiterList.map(literal);
  if (syntax === "percent") return "%(?<name>[\\p{L}\\p{M}\\p{Nd}_]+)%";
  if (syntax === "dollar") return "\\$(?<name>\\d+|\\$)";
  if (isLiquid(syntax)) return `${tagOpen}[^]*?${tagClose}|${open}[^]*?${close}`;
  if (delimiterList.join("") === "[[]]") return "\\[\\[(?<name>[^[\\]\\r\\n]+)\\]\\]";
  // In ***name*** the innermost delimiters count.
  const last = literal([...delimiterList[0]!].at(-1)!);
  return `${open}(?!${last})(?<name>(?:(?!${open}|${close}).)+)${close}`;
}

/**
 * Matches tokens (longest first, in the group `token`) and placeholders. A simple placeholder sets the group `name`.
 */
export function placeholderPattern(
  syntax: SyntaxName,
  delimiterList = delimitersOf(syntax),
  tokens: Tokens = new Map(),
): RegExp {
  const token = tokens.size > 0 ? `(?<token>${anyOf([...tokens.keys()])})|` : "";
  return new RegExp(token + placeholderSource(syntax, delimiterList), "gu");
}

// Regular expressions that a user wrote. They are JavaScript's in Unicode mode, which knows \p{L} and refuses an unknown
// escape. What that mode would refuse needlessly, and the usual spellings of other tools, are translated first.
import { quoted, usageError } from "../diagnostics/index.js";
import { expectBlockingPattern } from "./blocking-work.js";

const WORD = String.raw`\p{L}\p{M}\p{N}_`;
const BLANK = String.raw`\t\p{Zs}`;
const POSIX_CLASSES = new Map(
  Object.entries({
    alpha: String.raw`\p{L}\p{M}`,
    alnum: String.raw`\p{L}\p{M}\p{Nd}`,
    ascii: String.raw`\0-\x7f`,
    blank: BLANK,
    cntrl: String.raw`\p{Cc}`,
    digit: String.raw`\d`,
    graph: String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}`,
    lower: String.raw`\p{Ll}`,
    print: String.raw`\p{L}\p{M}\p{N}\p{P}\p{S}\p{Zs}`,
    punct: "$+<=>\\^`|~\\p{P}",
    space: String.raw`\s`,
    upper: String.raw`\p{Lu}`,
    word: WORD,
    xdigit: String.raw`a-fA-F\d`,
  }),
);

const INLINE_FLAGS = /^\(\?([ims]+)\)/;
const ESCAPE = /\\[pPxu]\{[^}]*\}|\\[pP][A-Z]|\\./su.source;
/** A `]` that comes first in a class is a member, as in other tools. JavaScript's `[^]` alone stays any character. */
const PIECES = String.raw`${ESCAPE}|\[(?:\^?\](?=[^[]*\]))?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]|\{(?:\d+,?\d*|,\d+)\}|.`;
const MEMBERS = String.raw`${ESCAPE}|\[:\^?\w+:\]|.`;

export interface PatternSettings {
  readonly flags?: string;
  /** `\w` and `\b` know the letters of every script, as they do in a Table Schema. */
  readonly unicodeWords?: boolean;
}

/** An escape that means the same in a class and outside one. */
function plainEscape(escape: string): string {
  if (/^\\x\{/.test(escape)) return `\\u${escape.slice(2)}`;
  if (/^\\[pP][A-Z]/.test(escape)) return `${escape.slice(0, 2)}{${escape[2]}}`;
  if (/^\\[bBcdDfknpPrsStuvwWx\d]/.test(escape)) return escape;
  if (/^\\[A-Za-z]/.test(escape)) throw new SyntaxError(`JavaScript has no escape ${escape}`);
  return `\\u{${escape.codePointAt(1)!.toString(16)}}`;
}

function classMember(member: string, { unicodeWords }: PatternSettings): string {
  if (member.startsWith("[:")) {
    const set = POSIX_CLASSES.get(member.slice(2, -2));
    if (set === undefined) throw new SyntaxError(`there is no class ${member}`);
    return set;
  }
  if (member === "\\h") return BLANK;
  if (member === "\\w" && unicodeWords) return WORD;
  if (member === "]" || member === "^") return `\\${member}`;
  return member.startsWith("\\") ? plainEscape(member) : member;
}

function characterClass(piece: string, settings: PatternSettings): string {
  if (POSIX_CLASSES.has(/^\[:(\w+):\]$/.exec(piece)?.[1] ?? ""))
    throw new SyntaxError(`${piece} is written [${piece}]`);
  const isNegated = piece[1] === "^";
  const members = piece.slice(isNegated ? 2 : 1, -1).match(new RegExp(MEMBERS, "gsu")) ?? ([] as string[]);
  const isSet = (member = ""): boolean => /^(?:\\[dDhpPsSwW]|\[:)/.test(member);
  const isNonWord = (member: string): boolean => member === "\\W" && settings.unicodeWords === true;
  const body = members
    .map((member, at) => {
      if (member === "-" && (isSet(members[at - 1]) || isSet(members[at + 1]))) return "\\-";
      return isNonWord(member) ? "" : classMember(member, settings);
    })
    .join("");
  // A class cannot hold a negated one.
  if (members.some(isNonWord))
    return isNegated ? `(?:(?![${body}])[${WORD}])` : `(?:[^${WORD}]|(?=[${WORD}])[${body}])`;
  return `[${isNegated ? "^" : ""}${body}]`;
}

function translated(source: string, byLines: boolean, settings: PatternSettings): string {
  const [before, after] = [`(?<=[${WORD}])`, `(?=[${WORD}])`];
  const [notBefore, notAfter] = [`(?<![${WORD}])`, `(?![${WORD}])`];
  const spellings: Record<string, string> = {
    "\\A": "^",
    "\\z": "$",
    "\\Z": "(?=\\n?$)",
    "\\h": `[${BLANK}]`,
    "{": "\\{",
    "}": "\\}",
    "]": "\\]",
    // The flag m is spelled out, so that \A, \z and the anchors that a caller adds still mean the whole text.
    ...(byLines && { "^": "(?<![^\\r\\n])", $: "(?![^\\r\\n])" }),
    ...(settings.unicodeWords && {
      "\\w": `[${WORD}]`,
      "\\W": `[^${WORD}]`,
      "\\b": `(?:${before}${notAfter}|${notBefore}${after})`,
      "\\B": `(?:${before}${after}|${notBefore}${notAfter})`,
    }),
  };
  return source.replace(new RegExp(PIECES, "gsu"), (piece) => {
    if (spellings[piece]) return spellings[piece];
    if (piece.length > 1 && piece.startsWith("[")) return characterClass(piece, settings);
    return piece.length > 1 && piece.startsWith("\\") ? plainEscape(piece) : piece.replace("{,", "{0,");
  });
}

/** The pattern, or what is wrong with it. */
export function userPattern(source: string, settings: PatternSettings = {}): RegExp | string {
  expectBlockingPattern(source);
  const flags = new Set(`u${settings.flags ?? ""}${INLINE_FLAGS.exec(source)?.[1] ?? ""}`);
  const byLines = flags.delete("m");
  try {
    return new RegExp(translated(source.replace(INLINE_FLAGS, ""), byLines, settings), [...flags].join(""));
  } catch (error) {
    return (error as SyntaxError).message.replace(/^.*: /s, "");
  }
}

/** Compiles a regular expression that the user gave to `flag`. */
export function userRegex(flag: string, source: string, flags = ""): RegExp {
  const pattern = userPattern(source, { flags });
  if (typeof pattern !== "string") return pattern;
  throw usageError(`${flag} ${quoted(source)} is not a regular expression (${pattern})`, "write it as in JavaScript");
}

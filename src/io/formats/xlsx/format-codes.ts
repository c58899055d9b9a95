// Splits a number format's code into sections that numfmt accepts. Programs store codes that Excel would have corrected.
import type * as Numfmt from "numfmt";

/** Set by `loadNumfmt`, which must come before any code is parsed. */
export let numfmt: typeof Numfmt;

export async function loadNumfmt(): Promise<void> {
  numfmt = await import("numfmt");
}

export type Token = ReturnType<typeof Numfmt.tokenize>[number];
export type Section = readonly Token[];

/** Excel's limit on the length of a format code. */
const MAX_CODE = 255;
const LAST_COMMON_ID = 58;
/** Thai and East Asian built-in formats, by the id of the common one that is most like each. */
// prettier-ignore
const REGIONAL_IDS: Readonly<Record<number, number>> = {
  34: 14, 35: 14, 59: 1, 60: 2, 61: 3, 62: 4, 67: 9, 68: 10, 69: 12, 70: 13,
  71: 14, 72: 15, 73: 16, 74: 17, 75: 20, 76: 21, 77: 22, 78: 45, 79: 46, 80: 47, 81: 14,
};

export function builtInCode(id: number, locale?: string): string {
  return numfmt.getFormatFromId(REGIONAL_IDS[id] ?? (id <= LAST_COMMON_ID ? id : 0), locale) ?? "General";
}

/** The type of a token, as numfmt names it. */
export function isType(token: Token | undefined, ...types: string[]): boolean {
  return token !== undefined && types.includes(token.type);
}

export function hasType(section: Section, ...types: string[]): boolean {
  return section.some((token) => isType(token, ...types));
}

export const TIME_PARTS = ["DATETIME", "DURATION", "AMPM"];
export const DIGIT_PLACES = ["ZERO", "HASH", "QMARK"];

function literal({ raw }: Token): Token {
  return { type: "STRING", value: raw, raw: raw === '"' ? '\\"' : `"${raw}"` } as Token;
}

/** Digits make a section a number, unless they are parts of a second or zeros after a year, as in `yyyy-mm-dd 00:00`. */
function showsNumber(section: Section): boolean {
  if (hasType(section, "GENERAL", "HASH", "QMARK", "TEXT")) return true;
  const zero = section.findIndex((token) => isType(token, "ZERO"));
  if (zero < 0) return false;
  const isSubsecond = isType(section[zero - 1], "POINT", "COMMA") && /^\[?s+\]?$/i.test(section[zero - 2]?.raw ?? "");
  return !isSubsecond && !section.some(({ raw }) => /^yy/i.test(raw));
}

/** Quotes the letters of a unit or currency, which would otherwise be parts of a date: the S and D of `0.00 USD`. */
function withLiterals(section: Section): Section {
  const isNumber = showsNumber(section);
  return section.map((token, at) => {
    const isFraction = isType(section[at - 1], ...DIGIT_PLACES) && isType(section[at + 1], ...DIGIT_PLACES, "DIGIT");
    const isStray = isNumber && (isType(token, "DATETIME", "CALENDAR") || (isType(token, "SLASH") && !isFraction));
    return isStray || isType(token, "ERROR") ? literal(token) : token;
  });
}

export function sectionsOf(code: string): Section[] {
  const sections: Token[][] = [[]];
  // What numfmt does not know in brackets is a calendar, a numeral system or a translated colour.
  let isInBrackets = false;
  for (const token of numfmt.tokenize(code.slice(0, MAX_CODE))) {
    if (isInBrackets || token.raw === "[") isInBrackets = token.raw !== "]";
    else if (isType(token, "BREAK")) sections.push([]);
    else if (!isType(token, "MODIFIER", "NATNUM")) sections.at(-1)!.push(token);
  }
  return sections.map(withLiterals);
}

// The date formats that options take. They allow only the % codes that can also be read back.
import { quoted, usageError } from "../diagnostics/index.js";
import type { DateOrder } from "../table/index.js";
import { isoDate, type DateValue } from "./date-syntax.js";
import { SHORTHANDS, strftime, type DateCodeWriters } from "./strftime.js";

const CODES = [
  "Y",
  "y",
  "m",
  "d",
  "e",
  "u",
  "j",
  "H",
  "I",
  "p",
  "M",
  "S",
  "f",
  "z",
  "b",
  "B",
  "a",
  "A",
  "q",
  "G",
  "V",
  "s",
] as const;

export type DateCode = (typeof CODES)[number];
export type DateFormatPart = { readonly code: DateCode } | { readonly code?: undefined; readonly text: string };

/** Takes a format apart into its codes and the text between them. Throws on an unknown code, or if there is none. */
export function dateFormatParts(format: string): DateFormatPart[] {
  const known = [...CODES, "F", "T"].map((code) => `%${code}`).join(" ");
  const expanded = format.replace(/%(.)/gs, (text, code: string) => ("FT".includes(code) ? SHORTHANDS[code]! : text));
  const parts = (expanded.match(/%[-_0^][a-zA-Z]|%.?|[^%]+/gsu) ?? []).map((text): DateFormatPart => {
    if (text === "%%") return { text: "%" };
    if (!text.startsWith("%")) return { text };
    // A flag, as in %-d, changes only the padding or the letter case.
    const code = CODES.find((code) => code === text.at(-1));
    if (code) return { code };
    throw usageError(`the date format ${quoted(format)} has the unknown code ${quoted(text)}`, `use ${known} or %%`);
  });
  if (parts.some(({ code }) => code)) return parts;
  throw usageError(`the date format ${quoted(format)} has no % code`, "give iso, or a format such as %d.%m.%Y");
}

/** Whether a format has any of these codes. */
export function hasDateCode(format: string, codes: readonly DateCode[]): boolean {
  return dateFormatParts(format).some(({ code }) => code && codes.includes(code));
}

/** The order in which a format writes the day and the month as numbers, if it has both. */
export function formatOrder(format: string): DateOrder | undefined {
  const codes =
    format === "iso"
      ? ""
      : dateFormatParts(format)
          .map(({ code }) => code ?? "")
          .join("");
  const [day, month] = [codes.search(/[de]/), codes.indexOf("m")];
  if (day < 0 || month < 0) return undefined;
  return day < month ? "dmy" : /[Yy].*m/.test(codes) ? "ymd" : "mdy";
}

export function quarterOf({ month }: DateValue): number {
  return Math.ceil(month / 3);
}

const EXTRA_CODES: DateCodeWriters = {
  f: ({ fraction }) => fraction.padEnd(6, "0"),
  q: (date) => String(quarterOf(date)),
};

/** `format` is `iso`, or text with % codes. Throws if it is neither. */
export function dateFormatter(format: string): (date: DateValue) => string {
  if (format === "iso") return isoDate;
  dateFormatParts(format);
  return strftime(format, EXTRA_CODES);
}

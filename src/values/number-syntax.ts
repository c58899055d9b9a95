// The ways people write numbers. Nothing here knows which column a cell is in.
import type { DecimalMark } from "../table/index.js";

/** A cell's readings as plain text (`-1234.50`, `1.5e2`) under each decimal mark; undefined where it has none. */
export type Readings = Readonly<Record<DecimalMark, string | undefined>>;

const CURRENCY = String.raw`(?:(?:[A-Z]{1,2})?\p{Sc})`;
const SIGN = String.raw`[-+\u2212]`;
const WRAPPED = new RegExp(
  String.raw`^(?<before>${CURRENCY}\s?)?(?<open>\(\s?)?(?<sign>${SIGN})?(?:\s?(?<inner>${CURRENCY})\s?(?<innerSign>${SIGN})?)?` +
    String.raw`(?<body>[.,]?\d(?:[\d.,'\u2019 \u00a0\u2009\u202f]*\d)?)(?<exponent>[eE][-+]?\d{1,3})?` +
    String.raw`(?<minus>-)?(?<after>\s?${CURRENCY})?(?<close>\s?\))?(?<lateMinus>-)?(?<lateAfter>\s?${CURRENCY})?$`,
  "u",
);

function bodyPattern(mark: string, otherMark: string): RegExp {
  const grouped = String.raw`[1-9]\d{0,2}([${otherMark}'\u2019 \u00a0\u2009\u202f])\d{3}(?:\2\d{3})*`;
  const indian = mark === "." ? String.raw`|[1-9]\d?(?:,\d\d)+,\d{3}` : "";
  return new RegExp(String.raw`^(\d*|${grouped}${indian})(?:[${mark}](\d+))?$`);
}

const BODIES = { ".": bodyPattern(".", ","), ",": bodyPattern(",", ".") };
const MAX_LENGTH = 2000;

/** Undefined if the text is no number under either mark. */
export function readNumber(text: string): Readings | undefined {
  const parts = text.length > MAX_LENGTH ? undefined : WRAPPED.exec(text.trim())?.groups;
  if (!parts || !parts.open !== !parts.close) return undefined;
  const signs = [parts.open, parts.sign, parts.innerSign, parts.minus, parts.lateMinus].filter(Boolean);
  const currencies = [parts.before, parts.inner, parts.after, parts.lateAfter].filter(Boolean);
  if (signs.length > 1 || currencies.length > 1) return undefined;

  const under = (mark: DecimalMark): string | undefined => {
    const [, whole, , fraction] = BODIES[mark].exec(parts.body!) ?? [];
    if (whole === undefined) return undefined;
    const sign = signs.length > 0 && signs[0] !== "+" ? "-" : "";
    return `${sign}${whole.replace(/\D/g, "") || "0"}${fraction ? `.${fraction}` : ""}${parts.exponent ?? ""}`;
  };
  const readings = { ".": under("."), ",": under(",") };
  return (readings["."] ?? readings[","]) === undefined ? undefined : readings;
}

/** The only decimal mark under which a number can be read, if there is just one. */
export function provenMark(readings: Readings): DecimalMark | undefined {
  return readings["."] === undefined ? "," : readings[","] === undefined ? "." : undefined;
}

/** Whether digits are a code that arithmetic would damage: `007`, or an integer past 2^53. */
export function isCode(text: string): boolean {
  const trimmed = text.trim();
  return /^[-+]?0\d/.test(trimmed) || (/^[-+]?\d{16,}$/.test(trimmed) && !Number.isSafeInteger(Number(trimmed)));
}

// `--as-shown`: a cell's text as its number format displays it.
import { TIME_PARTS, hasType, isType, numfmt, sectionsOf, type Section, type Token } from "./format-codes.js";
import { GENERAL, formatFor, numberText, parseFormat, type NumberFormat } from "./number-formats.js";

const DAYS_BEFORE_1904 = 1462;
/** Stands for `General`, which would cut digits to fit a column. No code can contain it. */
const ALL_DIGITS = "\0";
const OVERFLOW = "\0";

function spelled(token: Token, section: Section): string {
  if (isType(token, "GENERAL")) return ALL_DIGITS;
  // As in Excel, a currency's locale does not change the decimal mark.
  return isType(token, "LOCALE") && !hasType(section, ...TIME_PARTS) ? token.raw.replace(/-.*/, "]") : token.raw;
}

export class ShownFormat {
  /** Undefined if the code changes nothing or is malformed. Cells are then read as usual. */
  private readonly pattern: string | undefined;
  readonly changesText: boolean;

  private readonly format: NumberFormat;

  constructor(code: string) {
    this.format = parseFormat(code);
    const pattern = sectionsOf(code)
      .map((section) => section.map((token) => spelled(token, section)).join(""))
      .join(";");
    const isUsable =
      !["", "@", ALL_DIGITS].includes(pattern) && numfmt.isValidFormat(pattern.replaceAll(ALL_DIGITS, "0"));
    this.pattern = isUsable ? pattern : undefined;
    this.changesText = this.text("a") !== "a";
  }

  text(text: string): string {
    return this.pattern === undefined ? text : numfmt.format(this.pattern.replaceAll(ALL_DIGITS, "0"), text);
  }

  /** Undefined if the format cannot show the number. `stored` must be one. */
  number(stored: string, from1904: boolean): string | undefined {
    let { pattern } = this;
    // The library rounds to 15 digits, which would change a long identifier.
    if (pattern === undefined || (/^-?\d{16,}$/.test(stored) && /^(?:0+|#|\0)$/.test(pattern))) return undefined;
    if (pattern.includes(ALL_DIGITS)) {
      const decimals = numberText(stored, GENERAL, false)!.split(".")[1]?.length ?? 0;
      pattern = pattern.replaceAll(ALL_DIGITS, decimals > 0 ? `0.${"0".repeat(decimals)}` : "0");
    }
    const { time } = formatFor(this.format, stored);
    const shift = from1904 && (time === "date" || time === "datetime") ? DAYS_BEFORE_1904 : 0;
    const shown = numfmt.format(pattern, Number(stored) + shift, { overflow: OVERFLOW });
    // Spaces at the ends only line up the cells of a column.
    return shown === OVERFLOW ? undefined : shown.trim();
  }
}

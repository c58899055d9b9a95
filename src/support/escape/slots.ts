// In code and data files, how a value is escaped depends on where it is: inside quotes, in a comment or on its own.
import { CsvuError, quoted } from "../../core/diagnostics/index.js";

/** A filled document whose values are not yet written. */
export interface Slots {
  /** The template's own text, with `mark` in the place of each value. */
  readonly text: string;
  /** Has no character that is special in a regular expression or in any format. */
  readonly mark: string;
  /** Gives the values in order. */
  readonly next: () => string;
}

/** Writes the whole document, with each value escaped for its context. */
export type ContextualEscaper = (slots: Slots) => string;

/** A piece of the text, with its values in their places. */
export function filled(piece: string, { mark, next }: Slots, write: (value: string) => string = String): string {
  return piece.replaceAll(mark, () => write(next()));
}

export function unescapable(value: string, where: string, hint = "put the placeholder in quotes"): CsvuError {
  return new CsvuError(`${quoted(value)} cannot be escaped ${where}`, { hint });
}

/** For a value that becomes part of a name, where no language has an escape. */
export function asWord(value: string): string {
  if (/^[\p{L}\p{M}\p{N}_]*$/u.test(value)) return value;
  throw unescapable(value, "where only letters, digits and _ can stand");
}

export function onOneLine(value: string): string {
  return value.replace(/\r\n|[\r\n\v\f\u0085\u2028\u2029]/g, " ");
}

/** A number as JSON and most languages write it. A leading zero makes it text. */
export const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;

/** The inside of a string in double quotes, in JSON's escapes, which JavaScript, Python, TOML and YAML share. */
export function inDoubleQuotes(value: string): string {
  return JSON.stringify(value).slice(1, -1);
}

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

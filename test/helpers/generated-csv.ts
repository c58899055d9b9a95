// Generates well-formed delimited text for property tests, and parses it with csv-parse as a reference.
import { parse } from "csv-parse/sync";
import fc from "fast-check";

const PIECES = ["a", "7", " ", ",", ";", "\t", '"', '""', "\n", "\r", "\r\n", "é", "€", "😀", "x".repeat(29)];

const cell = fc.record({
  text: fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join("")),
  forceQuotes: fc.boolean(),
});

/** Every record ends in a line end, and none could be taken for a blank line or for bare separators. */
export function wellFormedCsv({ separator = ",", quote = '"', escape = quote, width = 3 }) {
  const encode = ({ text, forceQuotes }, index) => {
    const value = text.replaceAll('"', quote);
    const needsQuotes = value.includes(separator[0]) || value.includes(quote) || /[\r\n]/.test(value);
    const looksBlank = index === 0 && /^(\s|$)/.test(value);
    return forceQuotes || needsQuotes || looksBlank ? quote + value.replaceAll(quote, escape + quote) + quote : value;
  };
  const record = fc
    .tuple(fc.array(cell, { minLength: width, maxLength: width }), fc.constantFrom("\n", "\r\n", "\r"))
    .map(([cells, lineEnd]) => cells.map(encode).join(separator) + lineEnd);
  return fc.array(record, { minLength: 1, maxLength: 6 });
}

export function referenceRows(text, { separator = ",", quote = '"', escape = quote } = {}): string[][] {
  return parse(text, { delimiter: separator, quote, escape, record_delimiter: ["\r\n", "\n", "\r"] });
}

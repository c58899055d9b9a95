// A spreadsheet that opened a table with the wrong separator saves each line as one quoted cell. A list of coordinates
// or tags is spelled the same, so the lines stay one field and the user is told how to split them.
import { readNumber } from "../../../core/values/index.js";
import { RFC_4180 } from "./dialect.js";
import { ROWS_JUDGED } from "./header-cells.js";
import { Survey, type Window } from "./survey.js";

export const QUOTED_LINES_WARNING =
  "each line is quoted as a whole, so the table has one field; to split the lines, pipe them through " +
  "csvu csv --output-tsv first, or give --sep-char , if one field is right";

/** Whether the text inside the quotes is a regular table. A space after the separator shows prose, as in `Lee, Ann`. */
export function hasQuotedLines(window: Window): boolean {
  if (window.data.toString("latin1", 0, 1) !== '"') return false;
  const outer = new Survey(window, RFC_4180, ROWS_JUDGED);
  if (outer.shapes.length < 2 || outer.shapes.some((shape) => shape.filled > 1 || shape.quoteError)) return false;
  const lines = outer.shapes.map((shape) => outer.cells(shape)[0]!);
  if (readNumber(lines[0]!)) return false;
  const inner = { data: Buffer.from(lines.join("\n")), atEnd: true, comment: undefined };
  return [",", ";", "\t"].some((separator) => {
    const [header, ...rows] = new Survey(inner, { ...RFC_4180, separator }).shapes;
    if (!header || header.startsSpaced) return false;
    // Pairs such as `lat,lon` are usual in one field, unless they have quotes of their own.
    if (header.filled < (inner.data.includes('"') ? 2 : 3)) return false;
    return [header, ...rows].every((row) => row.width === header.width && !row.quoteError && !row.hasStrayQuote);
  });
}

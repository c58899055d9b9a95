// Writes the table's HTML, for both the page and the fragment.
import { escaperFor } from "../../support/escape/index.js";
import { sortableColumns, type Sheet } from "./sheet.js";
import { arrange, type Arrangement } from "./view.js";

export const escapeHtml = escaperFor("html");

export function numClass(numeric: boolean): string {
  return numeric ? ' class="num"' : "";
}

export function presetArrangement(sheet: Sheet): Arrangement {
  return arrange(sortableColumns(sheet), sheet.rowCount, sheet.preset);
}

export function* bodyMarkup(
  { columns, ranked }: Sheet,
  { rows, ranks }: Arrangement,
  limit = Infinity,
): Iterable<string> {
  yield "<tbody>\n";
  for (let at = 0; at < Math.min(rows.length, limit); at++) {
    let line = ranked ? `<tr><td class="num">${ranks[at] || ""}</td>` : "<tr>";
    for (const { cells, numeric } of columns) line += `<td${numClass(numeric)}>${escapeHtml(cells[rows[at]!]!)}</td>`;
    yield `${line}</tr>\n`;
  }
  yield "</tbody>\n";
}

export function* fragmentMarkup(sheet: Sheet): Iterable<string> {
  const headings = sheet.columns.map(({ name, numeric }) => `<th${numClass(numeric)}>${escapeHtml(name)}</th>`);
  yield '<table class="csvtable">\n';
  yield `<thead><tr>${sheet.ranked ? '<th class="num">#</th>' : ""}${headings.join("")}</tr></thead>\n`;
  yield* bodyMarkup(sheet, presetArrangement(sheet));
  yield "</table>\n";
}

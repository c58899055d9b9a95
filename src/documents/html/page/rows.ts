// Builds and measures table rows in the browser. Cells become text nodes only, so they cannot become markup.
import type { Sheet } from "../sheet.js";

const LINE_BREAK = /\r\n?|\n/;
/** About how many characters fit in the widest cell that the style sheet allows. */
const LINE_LENGTH = 70;

export function rowElement({ columns, ranked }: Sheet, rank: number, cells: readonly string[]): HTMLTableRowElement {
  const row = document.createElement("tr");
  const addCell = (text: string, numeric: boolean): void => {
    const cell = row.insertCell();
    if (numeric) cell.className = "num";
    text.split(LINE_BREAK).forEach((line, at) => {
      if (at > 0) cell.append(document.createElement("br"));
      cell.append(line);
    });
  };
  if (ranked) addCell(rank > 0 ? String(rank) : "", true);
  columns.forEach(({ numeric }, at) => addCell(cells[at]!, numeric));
  return row;
}

/** Estimates the number of lines of text in each row. */
export function lineCounts({ columns, rowCount }: Sheet): Uint32Array {
  const counts = new Uint32Array(rowCount).fill(1);
  for (const { cells } of columns) {
    cells.forEach((cell, row) => {
      if (cell.length <= LINE_LENGTH && !LINE_BREAK.test(cell)) return;
      const lines = cell.split(LINE_BREAK).reduce((sum, line) => sum + (Math.ceil(line.length / LINE_LENGTH) || 1), 0);
      counts[row] = Math.max(counts[row]!, lines);
    });
  }
  return counts;
}

/** Makes each column as wide as its longest cell, so that its width does not change as rows come and go. */
export function fixColumnWidths(table: HTMLTableElement, sheet: Sheet): void {
  const longest = sheet.columns.map(({ cells }) => cells.reduce((a, b) => (b.length > a.length ? b : a), ""));
  table.tBodies[0]!.replaceChildren(rowElement(sheet, sheet.rowCount, longest));
  const headings = [...table.rows[0]!.cells];
  const widths = headings.map((heading) => heading.getBoundingClientRect().width);
  headings.forEach((heading, at) => (heading.style.minWidth = `${widths[at]}px`));
}

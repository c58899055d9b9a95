// Writes a table as the XML of a sheet. Strings are inline, so they need no table in memory and are never formulas.
import type { RowStore } from "../../../core/spill/index.js";
import type { ColumnType } from "../../output/column-types.js";
import { escaped } from "./escapes.js";
import { columnName } from "./grid.js";
import { MAX_DECIMALS, MAX_DIGITS } from "./number-formats.js";
import { DECLARATION, NAMESPACE, STYLE } from "./package-xml.js";
import { serialOf } from "./serial-dates.js";

interface SheetContent {
  readonly header: readonly string[] | undefined;
  readonly rows: RowStore;
  readonly types: readonly ColumnType[];
  /** The longest cell of each column. */
  readonly lengths: readonly number[];
}

const CHUNK_SIZE = 2 ** 16;
const [MIN_WIDTH, MAX_WIDTH] = [9, 60];
/** Excel shows a longer number rounded or with an exponent, unless it has a format. */
const GENERAL_LENGTH = 11;
const PLAIN_NUMBER = /^(?!-[0.]+$)-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const FROZEN_HEADER =
  '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';

// Each of these gives what follows the reference in a cell's tag. A cell that does not match its type is text.

function stringCell(text: string): string {
  const hasSpaceAtEnd = text.charCodeAt(0) <= 32 || text.charCodeAt(text.length - 1) <= 32;
  return ` t="inlineStr"><is><t${hasSpaceAtEnd ? ' xml:space="preserve"' : ""}>${escaped(text)}</t></is></c>`;
}

/** A number that a spreadsheet would show differently stays text. */
function numberCell(text: string): string {
  const point = text.indexOf(".");
  const decimals = point < 0 ? 0 : text.length - point - 1;
  const isLong = text.length > MAX_DIGITS && text.replace(/^[-0.]+|\./g, "").length > MAX_DIGITS;
  if (isLong || decimals > MAX_DECIMALS || !PLAIN_NUMBER.test(text)) return stringCell(text);
  const needsFormat = text.length > GENERAL_LENGTH || (decimals > 0 && text.endsWith("0"));
  return `${needsFormat ? ` s="${STYLE.fixed + decimals}"` : ""}><v>${text}</v></c>`;
}

function booleanCell(text: string): string {
  return text === "true" || text === "false" ? ` t="b"><v>${text === "true" ? 1 : 0}</v></c>` : stringCell(text);
}

function dateCell(text: string): string {
  const serial = serialOf(text);
  return serial === undefined ? stringCell(text) : ` s="${STYLE.date}"><v>${serial}</v></c>`;
}

const CELLS: Readonly<Record<ColumnType, (text: string) => string>> = {
  string: stringCell,
  number: numberCell,
  boolean: booleanCell,
  date: dateCell,
};

function opening({ header, rows, lengths }: SheetContent): string {
  const corner = columnName(lengths.length - 1) + Math.max(1, rows.length + (header ? 1 : 0));
  const columns = lengths.map((length, index) => {
    const width = Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, length + 2));
    return `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1"/>`;
  });
  const names = header?.map((name, index) => `<c r="${columnName(index)}1" s="${STYLE.header}"${stringCell(name)}`);
  return [
    `${DECLARATION}<worksheet ${NAMESPACE}><dimension ref="A1:${corner}"/>`,
    header ? FROZEN_HEADER : "",
    `<cols>${columns.join("")}</cols><sheetData>`,
    names ? `<row r="1">${names.join("")}</row>` : "",
  ].join("");
}

export function* sheetXml(content: SheetContent): Generator<string> {
  const starts = content.types.map((_, index) => `<c r="${columnName(index)}`);
  const writers = content.types.map((type) => CELLS[type]);
  let xml = opening(content);
  let line = content.header ? 1 : 0;
  for (const row of content.rows) {
    const number = `${++line}"`;
    let cells = "";
    for (let index = 0; index < writers.length; index++) {
      if (!row.isEmpty(index)) cells += starts[index] + number + writers[index]!(row.text(index));
    }
    // An empty string distinguishes a row of empty cells from a gap in the sheet.
    xml += `<row r="${number}>${cells || starts[0] + number + stringCell("")}</row>`;
    if (xml.length < CHUNK_SIZE) continue;
    yield xml;
    xml = "";
  }
  yield `${xml}</sheetData></worksheet>`;
}

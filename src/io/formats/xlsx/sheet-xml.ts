// Writes a table as the XML of a sheet. Strings are inline, so they need no table in memory and are never formulas.
import type { RowStore } from "../../../core/spill/index.js";
import type { ColumnType, Row } from "../../../core/table/index.js";
import type { OutputColumn } from "../../output/typing/column.js";
import { escaped } from "./escapes.js";
import { columnName } from "./grid.js";
import { MAX_DECIMALS, MAX_DIGITS } from "./number-formats.js";
import { DECLARATION, NAMESPACE, STYLE } from "./package-xml.js";
import { serialOf } from "./serial-dates.js";

interface SheetContent {
  readonly header: readonly string[] | undefined;
  readonly rows: RowStore;
  readonly columns: readonly OutputColumn[];
  /** The longest cell of each column. */
  readonly lengths: readonly number[];
}

const CHUNK_SIZE = 2 ** 16;
const [MIN_WIDTH, MAX_WIDTH] = [9, 60];
/** A date that is wider than its column shows as `####`. */
const WIDTHS: Partial<Record<ColumnType, number>> = { date: 12, datetime: 21, time: 10 };
/** Excel shows a longer number rounded or with an exponent, unless it has a format. */
const GENERAL_LENGTH = 11;
const PLAIN_NUMBER = /^(?!-[0.]+$)-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const FROZEN_HEADER =
  '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';

// Each of these gives what follows the reference in a cell's tag. Undefined means that a workbook cannot hold the value exactly.

function stringCell(text: string): string {
  const hasSpaceAtEnd = text.charCodeAt(0) <= 32 || text.charCodeAt(text.length - 1) <= 32;
  return ` t="inlineStr"><is><t${hasSpaceAtEnd ? ' xml:space="preserve"' : ""}>${escaped(text)}</t></is></c>`;
}

function numberCell(text: string, type: ColumnType): string | undefined {
  const point = text.indexOf(".");
  const decimals = point < 0 ? 0 : text.length - point - 1;
  const isLong = text.length > MAX_DIGITS && text.replace(/^[-0.]+|\./g, "").length > MAX_DIGITS;
  if (isLong || decimals > MAX_DECIMALS || !PLAIN_NUMBER.test(text)) return undefined;
  if (type === "percent") return ` s="${STYLE.percent + Math.max(0, decimals - 2)}"><v>${text}</v></c>`;
  const needsFormat = text.length > GENERAL_LENGTH || (decimals > 0 && text.endsWith("0"));
  return `${needsFormat ? ` s="${STYLE.fixed + decimals}"` : ""}><v>${text}</v></c>`;
}

function booleanCell(text: string): string | undefined {
  return text === "true" || text === "false" ? ` t="b"><v>${text === "true" ? 1 : 0}</v></c>` : undefined;
}

function dateCell(text: string, type: "date" | "datetime" | "month" | "time"): string | undefined {
  const serial = serialOf(text);
  if (serial === undefined) return undefined;
  const style = type === "datetime" && !text.includes("T") ? STYLE.date : STYLE[type];
  return ` s="${style + (text.includes(".") ? 1 : 0)}"><v>${serial}</v></c>`;
}

function typedCell(text: string, type: ColumnType): string | undefined {
  if (type === "string") return undefined;
  if (type === "boolean") return booleanCell(text);
  return type === "integer" || type === "number" || type === "percent" ? numberCell(text, type) : dateCell(text, type);
}

/** A value that a workbook would change is written as text, as it was spelled. A missing one gets no cell. */
function cellWriter({ type, value }: OutputColumn, index: number): (row: Row) => string | undefined {
  return (row) => {
    const text = value ? value(row) : row.text(index);
    if (text === null) return undefined;
    return typedCell(text, type) ?? stringCell(type === "string" ? text : row.text(index));
  };
}

function opening({ header, rows, lengths, columns: types }: SheetContent): string {
  const corner = columnName(lengths.length - 1) + Math.max(1, rows.length + (header ? 1 : 0));
  const columns = lengths.map((length, index) => {
    const width = Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, length + 2, WIDTHS[types[index]!.type] ?? 0));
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
  const starts = content.columns.map((_, index) => `<c r="${columnName(index)}`);
  const writers = content.columns.map(cellWriter);
  let xml = opening(content);
  let line = content.header ? 1 : 0;
  for (const row of content.rows) {
    const number = `${++line}"`;
    let cells = "";
    for (let index = 0; index < writers.length; index++) {
      const cell = row.isEmpty(index) ? undefined : writers[index]!(row);
      if (cell) cells += starts[index] + number + cell;
    }
    // An empty string distinguishes a row of empty cells from a gap in the sheet.
    xml += `<row r="${number}>${cells || starts[0] + number + stringCell("")}</row>`;
    if (xml.length < CHUNK_SIZE) continue;
    yield xml;
    xml = "";
  }
  yield `${xml}</sheetData></worksheet>`;
}

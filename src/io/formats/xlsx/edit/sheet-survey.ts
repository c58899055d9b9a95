// What an edit needs to know of the old sheet beyond its texts: how each column stores its values, and what is under it.
import { CsvuError } from "../../../../core/diagnostics/index.js";
import type { Sheet } from "../workbook.js";
import { attribute, splitRow, splitSheet, type SheetPieces } from "./sheet-pieces.js";

const ROWS_SURVEYED = 1000;
/** A value or a formula. */
export const HAS_CONTENT = /<(?:[^\s<>/:]+:)?(?:f[\s/>]|[vt](?:\s[^>]*[^/>])?>[^<])/;

export type Storage = "number" | "date" | "boolean" | "text";

export interface ColumnStorage {
  readonly storage: Storage;
  /** The style of the first cell that is stored so. */
  readonly style: string | undefined;
}

export interface SheetSurvey {
  /** By old column. One without values is absent. */
  readonly columns: ReadonlyMap<number, ColumnStorage>;
  /** The XML of the first row of data. */
  readonly firstRow: string | undefined;
  /** Looked for only if the table grows. */
  readonly nextUsedLine: number;
}

export function piecesOf({ parts, path }: Sheet): SheetPieces {
  return splitSheet(parts.entry(path).stream());
}

export function unusualSheet({ parts }: Sheet, cause: string): CsvuError {
  const hint = "open the workbook in a spreadsheet program and save it";
  return new CsvuError(`the sheet cannot be edited, as ${cause}`, { code: "parse", file: parts.setup.name, hint });
}

/** Undefined for an empty cell. */
export function storageOf(cell: string, { formats }: Sheet): Storage | undefined {
  const type = attribute(cell, "t") ?? "n";
  if (!HAS_CONTENT.test(cell) || type === "e") return undefined;
  if (type === "n") return formats[Number(attribute(cell, "s") ?? 0)]?.time ? "date" : "number";
  return type === "b" ? "boolean" : type === "d" ? "date" : "text";
}

export async function surveySheet(
  sheet: Sheet,
  lines: readonly number[],
  bottom: number,
  grows: boolean,
): Promise<SheetSurvey> {
  const wanted = new Set(lines.slice(0, ROWS_SURVEYED));
  const counts = new Map<string, number>();
  const styles = new Map<string, string | undefined>();
  const columns = new Map<number, ColumnStorage>();
  let firstRow: string | undefined;
  let [nextUsedLine, above] = [Infinity, -1];
  for await (const pieces of piecesOf(sheet)) {
    for (const { kind, xml, line } of pieces) {
      if (kind === "tail" && above < 0) throw unusualSheet(sheet, "it has no list of rows in UTF-8");
      if (kind === "tail") break;
      if (line <= above) throw unusualSheet(sheet, "its rows are out of order");
      above = line;
      if (line > bottom && HAS_CONTENT.test(xml)) nextUsedLine = Math.min(nextUsedLine, line);
      if (!wanted.delete(line)) continue;
      firstRow ??= xml;
      for (const { column, xml: cell } of splitRow(xml).cells) {
        const storage = storageOf(cell, sheet);
        if (!storage) continue;
        const key = column + storage;
        if (!counts.has(key)) styles.set(key, attribute(cell, "s"));
        // A tie goes against text, which is then a remark such as "unknown".
        counts.set(key, (counts.get(key) ?? (storage === "text" ? 0 : 0.5)) + 1);
        if (counts.get(key)! > (counts.get(column + (columns.get(column)?.storage ?? "-")) ?? 0))
          columns.set(column, { storage, style: styles.get(key) });
      }
    }
    if (above >= 0 && wanted.size === 0 && !grows) break;
  }
  return { columns, firstRow, nextUsedLine };
}

// Reads the number format of each style of a workbook.
import { ShownFormat } from "./as-shown.js";
import { builtInCode, loadNumfmt } from "./format-codes.js";
import { parseFormat, type NumberFormat } from "./number-formats.js";
import type { Parts } from "./parts.js";

/** Both lists are indexed by a cell's style number. */
export interface CellFormats {
  readonly formats: readonly NumberFormat[];
  /** Given with `--as-shown`. */
  readonly shown?: readonly ShownFormat[];
}

/** The short date, without and with a time. A spreadsheet lays them out as the system does. */
const SYSTEM_DATE_IDS = [14, 22];

/** Many styles share a format, which is made once. */
function perStyle<Format>(ids: readonly number[], make: (id: number) => Format): Format[] {
  const made = new Map([...new Set(ids)].map((id) => [id, make(id)]));
  return ids.map((id) => made.get(id)!);
}

/** A workbook need not have styles. */
export async function readFormats(parts: Parts, path: string | undefined): Promise<CellFormats> {
  const codes = new Map<number, string>();
  const ids: number[] = [];
  if (path !== undefined && parts.has(path)) {
    await parts.visit(path, (name, { numFmtId = "0", formatCode = "" }, parent) => {
      if (name === "numFmt" && parent === "numFmts") codes.set(Number(numFmtId), formatCode);
      if (name === "xf" && parent === "cellXfs") ids.push(Number(numFmtId));
    });
  }
  await loadNumfmt();
  const formats = perStyle(ids, (id) => parseFormat(codes.get(id) ?? builtInCode(id)));
  if (!parts.setup.options.asShown) return { formats };
  const { locale } = new Intl.DateTimeFormat().resolvedOptions();
  const shownCode = (id: number): string => builtInCode(id, SYSTEM_DATE_IDS.includes(id) ? locale : undefined);
  return { formats, shown: perStyle(ids, (id) => new ShownFormat(codes.get(id) ?? shownCode(id))) };
}

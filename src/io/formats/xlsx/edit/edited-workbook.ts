// The members of a workbook after an edit of one sheet. Those that need no change are copied as they are packed.
import { CsvuError } from "../../../../core/diagnostics/index.js";
import type { ZipEntry, ZipMember } from "../../../../support/zip/index.js";
import { MAX_COLUMNS, MAX_ROWS } from "../grid.js";
import type { SheetTable } from "../reader.js";
import type { Sheet } from "../workbook.js";
import { CellSet } from "./cell-set.js";
import { CellStyles } from "./cell-styles.js";
import { plainStorage } from "./cell-values.js";
import { ChangeLog } from "./change-log.js";
import { movedSheet } from "./moved-sheet.js";
import { patchedSheet } from "./patched-sheet.js";
import { NONE, type CellChange, type EditPlan, type RowChange } from "./plan.js";
import { planEdit, type TablePlace } from "./planning.js";
import { protectionError, watchingProtection } from "./protection.js";
import { markedToRecalculate } from "./recalculation.js";
import { assertMovable } from "./references.js";
import { RowPatcher } from "./row-patcher.js";
import { splitRow, type RowXml } from "./sheet-pieces.js";
import { piecesOf, surveySheet, unusualSheet, type ColumnStorage, type SheetSurvey } from "./sheet-survey.js";
import { assertKeepsSideCells } from "./side-cells.js";
import { sheetWithoutResults, staleResults, withoutResults } from "./stale-results.js";
import type { FieldChange, TableComparison } from "./table-comparison.js";
import { resizedParts } from "./tables.js";

function placeOf({ parts }: Sheet, { header, hasHeader, left }: SheetTable, lines: readonly number[]): TablePlace {
  const { headerRows = 1, skipLines = 0 } = parts.setup.options;
  const { width } = header;
  const headerLine = hasHeader ? (header.line ?? skipLines + 1) : undefined;
  const firstLine = lines[0] ?? (headerLine === undefined ? skipLines + 1 : headerLine + headerRows);
  return { left: width > 0 ? left : 0, width, headerLine, firstLine };
}

function checkFits({ parts: { setup } }: Sheet, plan: EditPlan, comparison: TableComparison): void {
  const refuse = (message: string, hint: string): never => {
    throw new CsvuError(message, { code: "conflict", file: setup.name, hint });
  };
  if (plan.newBottom > Math.max(MAX_ROWS, plan.oldBottom) || plan.left + plan.sourceColumns.length > MAX_COLUMNS)
    refuse("the table would pass Excel's limit of 1,048,576 rows or 16,384 columns", "write it to a CSV file with -o");
  if ((setup.options.headerRows ?? 1) > 1 && comparison.changedNames.length > 0)
    refuse("a header of several rows cannot be changed in place", "write the table to a new file with -o");
}

function* rowChanges(plan: EditPlan, comparison: TableComparison): Generator<RowChange, undefined> {
  const placed = (changes: readonly FieldChange[]): CellChange[] =>
    changes.map(({ field, old, text }) => ({ column: plan.left + field, old, text }));
  const names = plan.names ? placed(comparison.changedNames) : [];
  if (names.length > 0) yield { line: plan.top, kind: "header", cells: names };
  for (const index of comparison.changedRows) {
    const kind = plan.sourceLines[index] === NONE ? "new" : "old";
    const record = comparison.records.get(index);
    yield { line: plan.targetLines[index]!, kind, cells: placed(comparison.changesOf(index)), record };
  }
}

/** By the places that cells had. Once any of them moves, all count as changed. */
function changedCells(plan: EditPlan, comparison: TableComparison): CellSet {
  const changed = new CellSet();
  const under = plan.oldBottom + 1;
  if (plan.movesRows || plan.movesColumns || plan.lineAfter(under) !== under) changed.addAll();
  else {
    for (const { line, cells } of rowChanges(plan, comparison))
      for (const { column } of cells) changed.add({ top: line, bottom: line, left: column, right: column });
  }
  return changed;
}

/** By new column. One that has no values yet is what all its new values are. */
function columnStorages(plan: EditPlan, survey: SheetSurvey, comparison: TableComparison): Map<number, ColumnStorage> {
  const known = plan.sourceColumns.map((source) => survey.columns.get(source));
  const columns = new Map(known.flatMap((column, field) => (column ? [[plan.left + field, column]] : [])));
  for (const index of known.includes(undefined) ? comparison.changedRows : []) {
    for (const { field, text } of comparison.changesOf(index)) {
      if (known[field] || text === "") continue;
      const [storage, soFar] = [plainStorage(text), columns.get(plan.left + field)?.storage];
      columns.set(plan.left + field, { storage: (soFar ?? storage) === storage ? storage : "text", style: undefined });
    }
  }
  return columns;
}

function withNewColumns(row: RowXml, plan: EditPlan): RowXml {
  return { ...row, cells: row.cells.map(({ column, xml }) => ({ column: plan.columnAfter(column), xml })) };
}

/** Gives the members to `write`, which starts afresh if it is called again. With `isListed`, the log keeps its lines. */
export async function writeEdited(
  sheet: Sheet,
  table: SheetTable,
  comparison: TableComparison,
  isListed: boolean,
  write: (members: readonly ZipMember[]) => Promise<void>,
): Promise<{ log: ChangeLog; hasFormulas: boolean }> {
  const { parts } = sheet;
  const { oldLines, sourceRows } = comparison;
  const place = placeOf(sheet, table, oldLines);
  const grows = sourceRows.length > oldLines.length;
  const survey = await surveySheet(sheet, oldLines, oldLines.at(-1) ?? place.firstLine - 1, grows);
  const plan = planEdit(place, comparison, survey.nextUsedLine);
  checkFits(sheet, plan, comparison);
  assertKeepsSideCells(sheet, plan, comparison);
  const isReshaped =
    plan.movesRows ||
    plan.movesColumns ||
    grows ||
    comparison.changedNames.length > 0 ||
    plan.sourceColumns.length > plan.oldWidth;
  const changed = new Map<ZipEntry, Buffer>();
  if (isReshaped) {
    await assertMovable(sheet, plan);
    for (const [path, content] of await resizedParts(sheet, plan)) changed.set(parts.entry(path), content);
  }
  const main = parts.entry(sheet.main);
  const marked = markedToRecalculate((changed.get(main) ?? main.read()).toString("latin1"));
  if (marked === undefined) throw unusualSheet(sheet, "its workbook is not in UTF-8");
  changed.set(main, Buffer.from(marked, "latin1"));

  const { cells: stale, hasFormulas } = await staleResults(sheet, sheet.path, changedCells(plan, comparison));
  const styles = CellStyles.of(sheet);
  const columns = columnStorages(plan, survey, comparison);
  const firstRow = survey.firstRow === undefined ? undefined : withNewColumns(splitRow(survey.firstRow), plan);
  const attempt = async (): Promise<ChangeLog> => {
    const log = new ChangeLog(sheet, isListed);
    log.moves(plan, oldLines);
    const patcher = new RowPatcher(sheet, plan, columns, styles, log);
    let isProtected = false;
    const stored = watchingProtection(piecesOf(sheet), () => (isProtected = true));
    const old = stale.has(sheet.path) ? withoutResults(stored, stale.get(sheet.path)!) : stored;
    const pieces = isReshaped ? movedSheet(old, plan, sheet) : old;
    const content = patchedSheet(pieces, { sheet, plan, patcher, changes: rowChanges(plan, comparison), firstRow });
    const member = (entry: ZipEntry): ZipMember => {
      if (entry === parts.entry(sheet.path)) return { name: entry.name, content };
      const results = [...stale].find(([path]) => entry === parts.entry(path))?.[1];
      if (results) return { name: entry.name, content: sheetWithoutResults(entry.stream(), results) };
      return changed.has(entry) ? { name: entry.name, content: [changed.get(entry)!] } : entry;
    };
    await write(parts.paths.map((path) => member(parts.entry(path))));
    if (isProtected && (plan.movesRows || plan.movesColumns))
      throw protectionError(sheet, "the edit would move or delete cells");
    if (isProtected && patcher.firstLocked) throw protectionError(sheet, `the cell ${patcher.firstLocked} is locked`);
    return log;
  };
  const log = await attempt();
  // Only the written sheet shows whether a style is added. That is rare, and the styles may stand before the sheet.
  const { changedXml } = styles;
  if (changedXml === undefined) return { log, hasFormulas };
  changed.set(parts.entry(sheet.stylesPath!), Buffer.from(changedXml, "latin1"));
  return { log: await attempt(), hasFormulas };
}

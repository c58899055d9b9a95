// Streams a sheet whose old rows and columns are in their final places, and makes the changes in it.
import { columnName } from "../grid.js";
import type { Sheet } from "../workbook.js";
import { areaOf, rangeOf, type Area } from "./formula-references.js";
import type { EditPlan, RowChange } from "./plan.js";
import { formulaError, type RowPatcher } from "./row-patcher.js";
import { attribute, splitRow, tagPattern, tagsIn } from "./sheet-pieces.js";
import type { RowXml, SheetPieces } from "./sheet-pieces.js";
import { unusualSheet } from "./sheet-survey.js";

const CHUNK = 2 ** 16;
const [FORMULA_TAGS, DATA_TAGS, MERGE_TAGS] = [tagPattern("f"), tagPattern("sheetData"), tagPattern("mergeCell")];

function areasOf(tags: Iterable<RegExpExecArray>): Area[] {
  return [...tags].flatMap(([tag]) => attribute(tag, "ref") || []).map((range) => areaOf(range));
}

/** The cells that a formula of this row fills with its results, although they hold no formula themselves. */
function resultRanges(row: string): Area[] {
  if (!row.includes("array") && !row.includes("dataTable")) return [];
  return areasOf(
    [...tagsIn(row, FORMULA_TAGS)].filter(([tag]) => /^(array|dataTable)$/.test(attribute(tag, "t") ?? "")),
  );
}

/** `filled` has the columns that got a value, by line. */
function warnOfCoveredCell({ parts: { setup } }: Sheet, tail: string, filled: readonly (readonly number[])[]): void {
  for (const area of areasOf(tagsIn(tail, MERGE_TAGS))) {
    for (let line = area.top; line <= area.bottom && line < filled.length; line++) {
      const first = line === area.top ? area.left + 1 : area.left;
      const column = filled[line]?.find((each) => each >= first && each <= area.right);
      if (column === undefined) continue;
      const message = `a spreadsheet shows the new value of ${columnName(column)}${line} only once ${rangeOf(area)} is unmerged`;
      return setup.notes.warn(message, { file: setup.name, line });
    }
  }
}

export interface SheetPatch {
  readonly sheet: Sheet;
  readonly plan: EditPlan;
  readonly patcher: RowPatcher;
  /** In the order of their lines. */
  readonly changes: Iterator<RowChange, undefined>;
  /** The model for a new row that has no row of data above it. */
  readonly firstRow: RowXml | undefined;
}

export async function* patchedSheet(pieces: SheetPieces, patch: SheetPatch): AsyncGenerator<Buffer> {
  const { sheet, plan, patcher, changes, firstRow } = patch;
  let results: Area[] = [];
  const filled: number[][] = [];
  let change = changes.next().value;
  let [output, previous, nextTarget] = ["", 0, 0];
  let above: string | undefined;
  const add = (xml: string, line: number): void => {
    output += xml;
    while ((plan.targetLines[nextTarget] ?? Infinity) < line) nextTarget++;
    if (plan.targetLines[nextTarget] === line) above = xml;
  };
  const addChanged = (xml: string | undefined): void => {
    const { line, cells, kind } = change!;
    results = results.filter(({ bottom }) => bottom >= line);
    const hit = cells.find(({ column }) => results.some(({ left, right }) => column >= left && column <= right));
    if (hit) throw formulaError(sheet, hit.column, line);
    filled[line] = cells.filter(({ text }) => text !== "").map(({ column }) => column);
    add(patcher.patched(xml, change!, kind === "new" && above !== undefined ? splitRow(above) : firstRow), line);
    change = changes.next().value;
  };
  const flushed = (): Buffer => {
    const bytes = Buffer.from(output, "latin1");
    output = "";
    return bytes;
  };
  for await (const run of pieces) {
    for (const { kind, xml, line } of run) {
      if (kind === "head") {
        patcher.prefix = [...tagsIn(xml, DATA_TAGS)].at(-1)![2] ?? "";
        output += xml;
        continue;
      }
      if (kind === "row" && line <= previous) throw unusualSheet(sheet, "its rows are out of order");
      previous = line;
      while (change && (kind === "tail" || change.line < line)) {
        addChanged(undefined);
        if (output.length >= CHUNK) yield flushed();
      }
      if (kind === "row") results.push(...resultRanges(xml));
      else warnOfCoveredCell(sheet, xml, filled);
      if (change?.line === line) addChanged(xml);
      else add(xml, line);
    }
    if (output.length >= CHUNK) yield flushed();
  }
  yield flushed();
}

// Streams a sheet whose old rows and columns are in their final places, and makes the changes in it.
import { columnName, columnOf } from "../grid.js";
import type { Sheet } from "../workbook.js";
import type { EditPlan, RowChange } from "./plan.js";
import { formulaError, type RowPatcher } from "./row-patcher.js";
import { attribute, splitRow, tagPattern, tagsIn, withAttribute } from "./sheet-pieces.js";
import type { RowXml, SheetPieces } from "./sheet-pieces.js";
import { unusualSheet } from "./sheet-survey.js";

const CHUNK = 2 ** 16;
const [FORMULA_TAGS, HEAD_TAGS] = [tagPattern("f"), tagPattern("dimension|sheetData")];

interface Range {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

function rangeOf(reference: string): Range {
  const [from = "", to = from] = reference.replaceAll("$", "").split(":");
  const line = (cell: string): number => Number(cell.replace(/\D/g, ""));
  return { left: columnOf(from), right: columnOf(to), top: line(from), bottom: line(to) };
}

/** The cells that a formula of this row fills with its results, although they hold no formula themselves. */
function resultRanges(row: string): Range[] {
  if (!row.includes("array") && !row.includes("dataTable")) return [];
  return [...tagsIn(row, FORMULA_TAGS)]
    .filter(([tag]) => /^(array|dataTable)$/.test(attribute(tag, "t") ?? ""))
    .map(([tag]) => rangeOf(attribute(tag, "ref") ?? ""));
}

/** Some programs read no further than the range that the sheet declares. */
function coveringTable(head: string, { left, sourceColumns, newBottom }: EditPlan): string {
  const [tag] = tagsIn(head, HEAD_TAGS);
  if (tag?.[3] !== "dimension") return head;
  const old = rangeOf(attribute(tag[0], "ref") ?? "");
  const [right, bottom] = [Math.max(old.right, left + sourceColumns.length - 1), Math.max(old.bottom, newBottom)];
  if (old.left < 0 || (right === old.right && bottom === old.bottom)) return head;
  const reference = `${columnName(old.left)}${old.top}:${columnName(right)}${bottom}`;
  return head.slice(0, tag.index) + withAttribute(head.slice(tag.index), "ref", reference);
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
  let results: Range[] = [];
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
        patcher.prefix = [...tagsIn(xml, HEAD_TAGS)].at(-1)![2] ?? "";
        output += coveringTable(xml, plan);
        continue;
      }
      if (kind === "row" && line <= previous) throw unusualSheet(sheet, "its rows are out of order");
      previous = line;
      while (change && (kind === "tail" || change.line < line)) {
        addChanged(undefined);
        if (output.length >= CHUNK) yield flushed();
      }
      if (kind === "row") results.push(...resultRanges(xml));
      if (change?.line === line) addChanged(xml);
      else add(xml, line);
    }
    if (output.length >= CHUNK) yield flushed();
  }
  yield flushed();
}

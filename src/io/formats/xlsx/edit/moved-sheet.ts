// Takes a sheet's old rows and cells to their new places, with their styles, heights and widths.
import { TempFile } from "../../../../core/spill/index.js";
import type { Workspace } from "../../../../core/table/index.js";
import { MAX_ROWS, columnName } from "../grid.js";
import type { Sheet } from "../workbook.js";
import { replaceElements, resizedFilters } from "./filters.js";
import { areaOf, rangeOf } from "./formula-references.js";
import { NONE, type EditPlan } from "./plan.js";
import { refusal } from "./refusal.js";
import { attribute, joinRow, splitRow, withAttribute, type SheetPiece, type SheetPieces } from "./sheet-pieces.js";
import { HAS_CONTENT } from "./sheet-survey.js";

const BATCH_SIZE = 2 ** 18;

/** Each `col` describes a run of columns, counted from 1. Those of the data are split up and follow their columns. */
function movedWidths(list: string, plan: EditPlan): string {
  const end = plan.left + Math.max(plan.oldWidth, plan.sourceColumns.length);
  const runs: { min: number; xml: string }[] = [];
  const rest = replaceElements(list, "col", (old) => {
    const add = (min: number, max: number): unknown =>
      min <= max && runs.push({ min, xml: withAttribute(withAttribute(old, "min", `${min}`), "max", `${max}`) });
    const [min, max] = [Number(attribute(old, "min")), Number(attribute(old, "max"))];
    add(min, Math.min(max, plan.left));
    add(Math.max(min, end + 1), max);
    plan.sourceColumns.forEach((source, index) => {
      if (source + 1 >= min && source + 1 <= max) add(plan.left + index + 1, plan.left + index + 1);
    });
    return "";
  });
  // An empty list is not valid.
  if (runs.length === 0) return "";
  const at = rest.lastIndexOf("<");
  const sorted = runs.sort((one, other) => one.min - other.min).map(({ xml }) => xml);
  return rest.slice(0, at) + sorted.join("") + rest.slice(at);
}

function movedHead(head: string, plan: EditPlan): string {
  const resized = replaceElements(head, "dimension", (dimension) => {
    const old = areaOf(attribute(dimension, "ref") ?? "A1");
    const [oldRight, newRight] = [plan.left + plan.oldWidth - 1, plan.left + plan.sourceColumns.length - 1];
    const bottom = Math.min(
      MAX_ROWS,
      Math.max(plan.newBottom, old.bottom > plan.oldBottom ? plan.lineAfter(old.bottom) : old.top),
    );
    // A title or a note may be as wide as the data was.
    const isAlone = old.top === plan.top && old.bottom <= plan.oldBottom && old.right === oldRight;
    const area = { ...old, bottom, right: Math.max(newRight, isAlone ? old.left : old.right) };
    return rangeOf(area) === rangeOf(old) ? dimension : withAttribute(dimension, "ref", rangeOf(area));
  });
  return plan.movesColumns ? replaceElements(resized, "cols", (list) => movedWidths(list, plan)) : resized;
}

function rowMover(plan: EditPlan, sheet: Sheet): (piece: SheetPiece, line: number) => string {
  const dataLines = new Set(plan.movesColumns ? [plan.top, ...plan.sourceLines] : []);
  const end = plan.left + plan.sourceColumns.length;
  return ({ xml, line: oldLine }, line) => {
    const movesCells = plan.movesColumns && oldLine >= plan.top;
    if (line === oldLine && !movesCells && attribute(xml, "r") !== undefined) return xml;
    const row = splitRow(xml);
    const cells = row.cells.flatMap(({ column: old, xml: cell }) => {
      let column = movesCells ? plan.columnAfter(old) : old;
      // The table may grow over cells that have only a style.
      if (movesCells && old >= plan.left + plan.oldWidth && old < end) column = NONE;
      if (column !== old && !dataLines.has(oldLine) && HAS_CONTENT.test(cell))
        throw refusal(
          sheet,
          `${columnName(old)}${oldLine} is not part of the data, and would no longer fit its column`,
        );
      return column === NONE ? [] : { column, xml: withAttribute(cell, "r", columnName(column) + line) };
    });
    const start = withAttribute(row.start, "r", String(line));
    if (!movesCells) return joinRow({ ...row, start, cells });
    cells.sort((one, other) => one.column - other.column);
    return joinRow({ ...row, start: withAttribute(start, "spans", undefined), cells });
  };
}

/** Rows that wait on disk for their turn. */
class WaitingRows {
  private readonly file: TempFile;
  private readonly places: { line: number; at: number; length: number }[] = [];

  constructor(workspace: Workspace) {
    this.file = workspace.own(new TempFile());
  }

  add(rows: readonly SheetPiece[]): void {
    let at = this.file.append(Buffer.from(rows.map(({ xml }) => xml).join(""), "latin1"));
    for (const { line, xml } of rows) {
      this.places.push({ line, at, length: xml.length });
      at += xml.length;
    }
  }

  *inOrder(): Generator<SheetPiece[]> {
    const batch: SheetPiece[] = [];
    let size = 0;
    for (const { line, at, length } of this.places.sort((one, other) => one.line - other.line)) {
      const bytes = Buffer.allocUnsafe(length);
      this.file.read(bytes, 0, length, at);
      batch.push({ kind: "row", line, xml: bytes.toString("latin1") });
      if ((size += length) < BATCH_SIZE) continue;
      yield batch.splice(0);
      size = 0;
    }
    yield batch;
  }
}

/** The rows come out in the order of their new lines. No row or cell is added. */
export async function* movedSheet(pieces: SheetPieces, plan: EditPlan, sheet: Sheet): SheetPieces {
  const move = rowMover(plan, sheet);
  const waiting = plan.reordersRows ? new WaitingRows(sheet.parts.setup.workspace) : undefined;
  const tail: SheetPiece[] = [];
  for await (const batch of pieces) {
    const rows: SheetPiece[] = [];
    for (const piece of batch) {
      if (piece.kind === "head") yield [{ ...piece, xml: movedHead(piece.xml, plan) }];
      else if (piece.kind === "tail") tail.push({ ...piece, xml: resizedFilters(piece.xml, plan) });
      else {
        const line = plan.lineAfter(piece.line);
        if (line !== NONE && line <= Math.max(MAX_ROWS, piece.line))
          rows.push({ kind: "row", line, xml: move(piece, line) });
        else if (line !== NONE && HAS_CONTENT.test(piece.xml))
          throw refusal(sheet, `row ${piece.line} would fall off the sheet`);
      }
    }
    if (waiting) waiting.add(rows);
    else yield rows;
  }
  if (waiting) yield* waiting.inOrder();
  yield tail;
}

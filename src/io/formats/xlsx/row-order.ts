// Gives the rows of a sheet from top to bottom, whatever their order in the file.
import { NumberList, RowStore } from "../../../core/spill/index.js";
import { RowMaker } from "../../../core/table/index.js";
import { damaged } from "./parts.js";
import { SheetParser, inColumnOrder, type SparseRow } from "./sheet-parser.js";
import type { Sheet } from "./workbook.js";

const ROW_TAG = /<(?:[^\s<>:/]+:)?row(?=[\s/>])(?:[^<>]*?\sr\s*=\s*["'](\d+))?/g;
const SORTED_BATCH_SIZE = 2 ** 18;

/** Looks only at the tags of the rows, which is much faster than parsing. */
async function isInOrder({ parts, path }: Sheet): Promise<boolean> {
  let [rest, last] = ["", 0];
  for await (const chunk of parts.bytes(path)) {
    const text = rest + chunk.toString("latin1");
    const open = text.lastIndexOf("<");
    const end = open < 0 || text.includes(">", open) ? text.length : open;
    for (const [, number = last + 1] of text.slice(0, end).matchAll(ROW_TAG)) {
      if (Number(number) <= last) return false;
      last = Number(number);
    }
    // Only the start of a tag matters, and a damaged one may never end.
    rest = text.slice(end, end + 4096);
  }
  return true;
}

function outOfPlace({ parts }: Sheet, line: number): Error {
  return damaged(parts.setup, `the row ${line} is stored twice`, line);
}

/** The rows below the line `given`, sorted within `--memory`. The pieces of a row that is stored twice are joined. */
async function* sortedRows(sheet: Sheet, given: number): AsyncGenerator<SparseRow[]> {
  const { setup } = sheet.parts;
  const [store, references] = [new RowStore(setup.workspace), new NumberList(setup.workspace)];
  const maker = new RowMaker(setup.workspace, 1);
  const parser = new SheetParser(sheet);
  let [last, passed] = [0, 0];
  for (const pieces = sheet.parts.parse(sheet.path, parser); !(await pieces.next()).done;) {
    for (const row of parser.rows.splice(0)) {
      if (passed < given) passed = row.line;
      else if (row.line <= given) throw outOfPlace(sheet, row.line);
      else references.set(row.line, store.add(maker.make([JSON.stringify([row, references.get(row.line)])])));
      last = Math.max(last, row.line);
    }
  }
  const batch: SparseRow[] = [];
  for (let line = given + 1, size = 0; line <= last; line++) {
    const pieces: SparseRow[] = [];
    for (let reference = references.get(line); reference !== 0;) {
      const json = store.get(reference).ownText(0);
      const [piece, earlier] = JSON.parse(json) as [SparseRow, number];
      pieces.push(piece);
      [reference, size] = [earlier, size + json.length];
    }
    if (pieces.length > 0) batch.push(pieces.length === 1 ? pieces[0]! : inColumnOrder(setup, pieces));
    if (size < SORTED_BATCH_SIZE) continue;
    yield batch.splice(0);
    size = 0;
  }
  yield batch;
  store.dispose();
  references.dispose();
}

/** A row that comes late leaves a gap where it belongs. So a sheet is streamed, and searched only at its first gap. */
export async function* orderedRows(sheet: Sheet, parser: SheetParser): AsyncGenerator<SparseRow[]> {
  let given = 0;
  let isChecked = false;
  for (const pieces = sheet.parts.parse(sheet.path, parser); !(await pieces.next()).done;) {
    const rows = parser.rows.splice(0);
    if (!isChecked && rows.some(({ line }, at) => line !== given + at + 1)) {
      isChecked = await isInOrder(sheet);
      if (!isChecked) {
        await pieces.return(undefined);
        return yield* sortedRows(sheet, given);
      }
    }
    for (const { line } of rows) {
      if (line <= given) throw outOfPlace(sheet, line);
      given = line;
    }
    yield rows;
  }
}

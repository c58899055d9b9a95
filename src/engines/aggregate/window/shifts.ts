// Functions that copy the cell of another row. A missing cell is copied as an empty one.
import { errorAt, quoted } from "../../../core/diagnostics/index.js";
import { NumberList, TEXTS, ValueList } from "../../../core/spill/index.js";
import type { Row } from "../../../core/table/index.js";
import { Classifier, missingTest } from "../../../core/values/index.js";
import { TextStore } from "../text-store.js";
import { Rings } from "./rings.js";
import type { Source, WindowFunction } from "./window-function.js";

/** `missingTest` for a stream, in which a late cell can show that `NA` is a word. */
function streamingMissingTest({ table, index }: Source): (row: Row) => boolean {
  const reading = table.header.reading(index);
  if (reading.missing || reading.kind === "text" || !reading.isUniform) return missingTest(reading, index);
  const classifier = new Classifier(table, index);
  let { kind } = reading;
  let emptied: string | undefined;
  let isText = false;
  return (row) => {
    if (row.isEmpty(index)) return true;
    if (isText) return false;
    const found = classifier.see(row);
    if (found === "missing") {
      emptied ??= row.ownText(index);
      return true;
    }
    isText = found === "text" || found !== (kind ??= found);
    if (!isText || emptied === undefined) return false;
    const cell = `${quoted(row.text(index))} makes ${quoted(table.header.names[index]!)} a field of text`;
    throw errorAt(row, `${cell}, but an earlier ${quoted(emptied)} was taken for a missing value`, {
      hint: `give --missing ${quoted(emptied)} if it is one, or --missing "" if it is text`,
    });
  };
}

export function lag(source: Source, distance: number): WindowFunction {
  const { workspace, index } = source;
  const isMissing = streamingMissingTest(source);
  const earlier = new Rings(workspace, distance, new ValueList(workspace, TEXTS));
  return { cell: (group, row) => earlier.push(group, isMissing(row) ? "" : row.ownText(index)) ?? "" };
}

export function lead({ table, workspace, index }: Source, distance: number): WindowFunction {
  const isMissing = missingTest(table.header.reading(index), index);
  const cells = new TextStore(workspace, index);
  // Rows are numbered from 1, so that 0 stands for none.
  const earlierRows = new Rings(workspace, distance, new NumberList(workspace));
  const cellOfRow = new NumberList(workspace);
  let seen = 0;
  let written = 0;
  return {
    see(group, row) {
      const earlier = earlierRows.push(group, ++seen);
      if (earlier && !isMissing(row)) cellOfRow.set(earlier, cells.addCell(row));
    },
    cell: () => cells.get(cellOfRow.get(++written)),
  };
}

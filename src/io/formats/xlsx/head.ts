// Works out what a sheet's first rows are, by the rules of CSV.
import type { ReadSetup } from "../contract.js";
import { NO_HEADER_NOTE, joinedNames, labelsNote, shortHeaderError } from "../csv/detect-header.js";
import { countLabelRows } from "../csv/detect-labels.js";
import { ROWS_JUDGED, areNames, isFirstRow } from "../csv/header-cells.js";
import type { SheetRecord } from "./sheet-rows.js";

interface SheetHead {
  /** The header as one record, if there is one, and the rows. */
  readonly records: readonly SheetRecord[];
  readonly hasHeader: boolean;
  /** No row lies above this line. */
  readonly rowsLine: number;
}

/** The table's first column is `left`. */
export function readHead(setup: ReadSetup, records: readonly SheetRecord[], left: number): SheetHead {
  const { name: file, options, notes } = setup;
  const { headerRows } = options;
  const [first] = records;
  const plain = { records, hasHeader: !options.noInputHeader, rowsLine: 0 };
  if (!first || options.noInputHeader) return plain;
  const texts = ({ cells }: SheetRecord): string[] => cells.slice(left).map((cell) => cell ?? "");
  const under = (header: SheetRecord, count: number): SheetHead => ({
    records: [header, ...records.slice(count)],
    hasHeader: true,
    rowsLine: records[count - 1]!.line + 1,
  });
  if (headerRows !== undefined) {
    if (records.length < headerRows) throw shortHeaderError(records.length, headerRows, { file, line: first.line });
    const rows = records.slice(0, headerRows).map(texts);
    const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
    return under({ ...first, cells: [...first.cells.slice(0, left), ...joinedNames(rows, width)] }, headerRows);
  }
  if (options.strict) return plain;

  const names = texts(first);
  const rows = records.slice(1, ROWS_JUDGED + 1).map(texts);
  const isNamed = options.inputHeader || options.typedHeader || options.inputSkipUntilPattern !== undefined;
  // Names that are stored as text above stored numbers, as csvu writes them, are names whatever they say.
  const isMarked = first.typed.length === 0 && (records[1]?.typed.length ?? 1) > 0;
  if (!isNamed && !isMarked && !areNames(names) && isFirstRow(names, rows)) {
    notes.note(NO_HEADER_NOTE, { file, line: first.line });
    return { ...plain, hasHeader: false };
  }
  const labelRows = options.keepAllRows ? 0 : countLabelRows(names, rows);
  if (labelRows === 0) return plain;
  notes.note(labelsNote(labelRows), { file, line: records[1]!.line });
  return under(first, labelRows + 1);
}

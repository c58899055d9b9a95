// Keeps each cell's text. A column has a type only if that is its reading, and the format spells it the same way.
import {
  RowBuffer,
  type Field,
  type Header,
  type Reading,
  type Row,
  type Spelling,
} from "../../../core/table/index.js";
import type { TableWriter } from "../../formats/contract.js";
import { TEXT, isStoredText, literalType, outputSample, type OutputColumn, type TypingSetup } from "./column.js";

/** Beside decimal commas, this is a whole number. */
const THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
const LOOSE_NUMBER = /^(?:\+|(-))?(?=[.,]?\d)(\d*)(?:[.,](\d+))?(e[+-]?\d+)?$/i;

/** A typed header allows `+007,50` and `TRUE`, and formats with types have only `7.50` and `true`. */
function literalSpelling(text: string): string {
  if (/^(?:true|false)$/i.test(text)) return text.toLowerCase();
  const parts = LOOSE_NUMBER.exec(text);
  if (!parts) return text;
  const [, sign = "", whole = "", decimals, exponent = ""] = parts;
  return `${sign}${whole.replace(/^0+/, "") || "0"}${decimals ? `.${decimals}` : ""}${exponent}`;
}

/** The literal that every cell with a value spells. Undefined if no cell has one. */
function sharedLiteral(rows: Iterable<Row>, index: number): OutputColumn["type"] | undefined {
  let shared: OutputColumn["type"] | undefined;
  for (const row of rows) {
    if (row.isEmpty(index)) continue;
    const type = literalType(row, index);
    if (type === "string" || type !== (shared ??= type)) return "string";
  }
  return shared;
}

function mayHaveComma({ decimalMark, borrowMark, hasBothMarks }: Spelling): boolean {
  return hasBothMarks === true || (decimalMark ?? borrowMark?.()?.mark) === ",";
}

function numberColumn(reading: Reading, index: number, rows: Iterable<Row>): OutputColumn {
  const { ofRow } = reading;
  if (!ofRow && !mayHaveComma(reading)) return { type: "number" };
  const isText = (row: Row): boolean => THOUSANDS.test(row.text(index)) && mayHaveComma(ofRow?.(row) ?? reading);
  for (const row of rows) if (isText(row)) return TEXT;
  return { type: "number", isText };
}

/** `reading` is asked only where it matters, so that columns of words are not classified. */
export function spelledColumn(
  { typedHeader, options }: TypingSetup,
  header: Header,
  index: number,
  rows: Iterable<Row>,
  reading = (): Reading => header.reading(index),
): OutputColumn {
  if (isStoredText(header.fields[index]!) && !typedHeader) return TEXT;
  const literal = sharedLiteral(rows, index);
  if (literal === "string" && !typedHeader) return TEXT;
  const known = reading();
  const { kind, isDeclared } = known;
  const { storedKind } = header.fields[index]!;
  if (storedKind && literal === undefined && !isDeclared)
    return storedKind === "number" ? numberColumn(known, index, rows) : { type: storedKind };
  if (kind !== "number" && kind !== "boolean") return TEXT;
  if (isDeclared && typedHeader && !options.noTyped)
    return { type: kind, value: (row) => (row.isNull(index) ? null : literalSpelling(row.text(index))) };
  if (literal !== kind && !(isDeclared && literal === undefined)) return TEXT;
  return kind === "number" ? numberColumn(known, index, rows) : { type: kind };
}

/** For a format that streams: holds the first rows back, and starts the real writer with the columns that they show. */
export function keepingSpelling(
  setup: TypingSetup,
  fields: readonly Field[],
  start: (columns: readonly OutputColumn[]) => TableWriter,
): TableWriter {
  const sample = outputSample(setup, fields);
  // The sample leaves out cells whose value is unknown, and writing one must fail.
  let held: RowBuffer | undefined;
  let writer: TableWriter | undefined;
  const release = (): TableWriter => {
    writer = start(fields.map((_, index) => spelledColumn(setup, sample.header, index, sample.rows)));
    for (const row of held?.batch() ?? []) writer.row(row);
    held?.dispose();
    sample.dispose();
    return writer;
  };
  return {
    row(row) {
      if (writer) return writer.row(row);
      sample.add((held ??= setup.workspace.own(new RowBuffer(row.width, row.file))).add(row));
      if (sample.isFull) release();
    },
    isRowIndependent: () => writer?.isRowIndependent?.() ?? false,
    end: () => (writer ?? release()).end?.(),
  };
}

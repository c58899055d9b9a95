// Makes plain objects or arrays from rows. An object literal is several times as fast as setting names one by one, so
// one is compiled for each header.
import { ints } from "../../core/kernel/index.js";
import type { Batch, DeclaredType, Row } from "../../core/table/index.js";
import { CellText } from "./cell-text.js";

export interface Column {
  readonly name: string;
  /** The cell's index in the row. */
  readonly index: number;
  /** Absent if the value is the text. */
  readonly convert?: ((text: string, isNull: boolean) => unknown) | undefined;
  /** Takes the place of the text and `convert`. It throws if the cell does not fit. */
  readonly read?: (row: Row) => unknown;
}

/** `at` is the index in `slots` of the row's first border. */
type MakeRecord = (slots: Int32Array, at: number, row: Row) => unknown;

/** Adds a batch's records to `records`, which keeps the earlier ones if a row throws. */
export type RecordMaker = (batch: Batch, records: unknown[]) => void;

/** Past this many fields, compiling takes longer than it saves. */
const MAX_COMPILED = 1000;

function toNumber(text: string, type: "int" | "float"): number | string {
  const value = Number(text.replace(",", "."));
  // A number cannot hold every digit of a long id.
  return (type === "int" ? Number.isSafeInteger(value) : Number.isFinite(value)) ? value : text;
}

/** The cells are known to fit `type`. `hasNullOption` is whether the option `null` is given. */
export function converterFor(type: DeclaredType | undefined, hasNullOption: boolean): Column["convert"] {
  if (type === undefined || type === "string")
    return hasNullOption ? (text, isNull) => (isNull ? null : text) : undefined;
  if (type === "bool") return (text) => (text === "" ? null : text.toLowerCase() === "true");
  if (type === "int" || type === "float") return (text) => (text === "" ? null : toNumber(text, type));
  return (text) => text || null;
}

function compiled(columns: readonly Column[], asArray: boolean, cells: CellText): MakeRecord {
  const members = columns.map(({ name, index, convert, read }, position) => {
    const start = `slots[at + ${2 * index}]`;
    const text = `cells.between(${start}, slots[at + ${2 * index + 1}])`;
    const converted = convert ? `columns[${position}].convert(${text}, ${start} === 0)` : text;
    const value = read ? `columns[${position}].read(row)` : converted;
    // Without brackets, this one name would set the prototype.
    const key = name === "__proto__" ? '["__proto__"]' : JSON.stringify(name);
    return asArray ? value : `${key}: ${value}`;
  });
  const literal = asArray ? `[${members.join()}]` : `{${members.join()}}`;
  return new Function("cells", "columns", `return (slots, at, row) => (${literal});`)(cells, columns) as MakeRecord;
}

function looping(columns: readonly Column[], asArray: boolean, cells: CellText): MakeRecord {
  return (slots, at, row) => {
    const values = columns.map(({ index, convert, read }) => {
      if (read) return read(row);
      const start = slots[at + 2 * index]!;
      const text = cells.between(start, slots[at + 2 * index + 1]!);
      return convert ? convert(text, start === 0) : text;
    });
    return asArray ? values : Object.fromEntries(columns.map(({ name }, position) => [name, values[position]]));
  };
}

function fastest(columns: readonly Column[], asArray: boolean, cells: CellText): MakeRecord {
  try {
    if (columns.length <= MAX_COMPILED) return compiled(columns, asArray, cells);
  } catch (error) {
    // Node can be told to compile no code from strings.
    if (!(error instanceof EvalError)) throw error;
  }
  return looping(columns, asArray, cells);
}

export function recordMaker(columns: readonly Column[], asArrays: boolean): RecordMaker {
  const cells = new CellText();
  const make = fastest(columns, asArrays, cells);
  return (batch, records) => {
    cells.forget();
    const slots = ints;
    for (let index = 0; index < batch.length; index++) {
      const row = batch.at(index);
      records.push(make(slots, row.at >> 2, row));
    }
  };
}

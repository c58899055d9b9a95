// The types of a typed header: how a name declares one, and what its cells look like.
import { errorAt, quoted } from "../diagnostics/index.js";
import { DECLARED_TYPES, type DecimalMark, type DeclaredType, type Row } from "../table/index.js";
import { readDate } from "./date-syntax.js";

interface TypedName {
  readonly name: string;
  /** Undefined if the name has no suffix. */
  readonly type: DeclaredType | undefined;
}

export function splitTypedName(written: string): TypedName {
  const type = DECLARED_TYPES.find((known) => written.endsWith(`:${known}`));
  return { name: type ? written.slice(0, -type.length - 1) : written, type };
}

const INTEGER = /^[+-]?\d+$/;
const FLOATS = {
  ".": /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:\d+(?:,\d+)?|,\d+)(?:e[+-]?\d+)?$/i,
};
const BOOLEAN = /^(?:true|false)$/i;

export function fitsDeclared(text: string, type: Exclude<DeclaredType, "string">, mark: DecimalMark): boolean {
  if (type === "int") return INTEGER.test(text);
  if (type === "float") return FLOATS[mark].test(text);
  if (type === "bool") return BOOLEAN.test(text);
  const readings = readDate(text);
  const date = readings?.ymd ?? readings?.dmy ?? readings?.mdy;
  return date !== undefined && (type === "datetime" || !date.hasTime);
}

const EXPECTED = {
  int: "digits, as in -12",
  float: "a number like 1.5, or like 1,5 with --decimal-mark ,",
  bool: "true or false",
  date: "a day, as in 2024-01-31",
  datetime: "a day and time, as in 2024-01-31T09:30:00",
};

/** Returns a function that throws for a row with a cell that is neither empty nor of its field's type. */
export function rowChecker(
  names: readonly string[],
  types: readonly (DeclaredType | undefined)[],
  mark: DecimalMark = ".",
): (row: Row) => void {
  const fields = types.flatMap((type, index) => (type === undefined || type === "string" ? [] : { type, index }));
  return (row) => {
    for (const { type, index } of fields) {
      if (row.isEmpty(index) || fitsDeclared(row.text(index), type, mark)) continue;
      throw errorAt(row, `${quoted(row.text(index))} in field ${quoted(names[index]!)} does not fit its type ${type}`, {
        hint: `write ${EXPECTED[type]}; or empty the cell, or change the type in the header`,
      });
    }
  };
}

export const DECLARED_AS = {
  string: "string",
  int: "integer",
  float: "number",
  bool: "boolean",
  date: "date",
  datetime: "datetime",
} as const;

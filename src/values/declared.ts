// What a cell of each type of a typed header looks like.
import type { DecimalMark, DeclaredType } from "../table/index.js";
import { readDate } from "./date-syntax.js";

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

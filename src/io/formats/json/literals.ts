// Spells the cells that the kernel cannot write from the form of their column alone.
import { bytes } from "../../../core/kernel/index.js";
import type { Cell, Field, Row } from "../../../core/table/index.js";
import { literalType, type OutputColumn } from "../../output/typing/column.js";
import { compactJson } from "./nesting.js";

const BIG_INTEGER = /^-?[1-9]\d*$/;

/** A cell of a field that held several JSON types. It is checked, since a step may have changed it. */
function storedLiteral(row: Row, index: number, { lookalikes }: Field): Cell {
  if (row.isNull(index)) return null;
  const text = row.text(index);
  if (text === "" || lookalikes?.has(text)) return JSON.stringify(text);
  if (literalType(row, index) !== "string" || BIG_INTEGER.test(text)) return text;
  const first = bytes[row.start(index)];
  return (first === 0x5b || first === 0x7b ? compactJson(text) : undefined) ?? JSON.stringify(text);
}

/** Returns a function that gives a cell as JSON, if the column needs one. */
export function literalWriter(field: Field, { isText }: OutputColumn, index: number): ((row: Row) => Cell) | undefined {
  if (field.storedAs === "json") return (row) => storedLiteral(row, index, field);
  if (!isText) return undefined;
  return (row) => {
    if (row.isEmpty(index)) return null;
    return literalType(row, index) === "number" && !isText(row) ? row.text(index) : JSON.stringify(row.text(index));
  };
}

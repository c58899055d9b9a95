// Parts of a sort key that come from one field.
import type { KeyBytes } from "../../core/spill/index.js";
import type { Row, Table } from "../../core/table/index.js";
import { DateColumn, NumberColumn, instantOf, isMissing, looksLikeDate } from "../../core/values/index.js";

export interface KeyPart {
  /** Whether the part must `observe` every row before it can give a key. */
  readonly needsAllRows?: boolean;
  observe?(row: Row): void;
  append(key: KeyBytes, row: Row): void;
}

const PRESENT = 0;
/** Never reversed, so that missing values come last either way. */
export const MISSING = 0xff;

export function textPart(index: number, reverse: boolean, ignoreCase: boolean): KeyPart {
  if (ignoreCase) return { append: (key, row) => key.text(row.text(index).toLowerCase(), reverse) };
  return { append: (key, row) => key.cell(row, index, reverse) };
}

export function numberPart(column: NumberColumn, reverse: boolean): KeyPart {
  return {
    append: (key, row) => (column.read(row) ? key.byte(PRESENT).exactNumber(column, reverse) : key.byte(MISSING)),
  };
}

function datePart(column: DateColumn, reverse: boolean): KeyPart {
  return {
    needsAllRows: column.unsettled,
    observe: (row) => column.observe(row),
    append(key, row) {
      const date = column.date(row);
      if (date) key.byte(PRESENT).number(instantOf(date), reverse);
      else key.byte(MISSING);
    },
  };
}

/** By numbers, or by dates if the first cell that is not missing is one. */
export function valuePart(table: Table, index: number, reverse: boolean): KeyPart {
  const partFor = (row: Row): KeyPart | undefined => {
    const text = row.text(index);
    if (isMissing(text)) return undefined;
    return looksLikeDate(text)
      ? datePart(new DateColumn(table, index), reverse)
      : numberPart(new NumberColumn(table, index), reverse);
  };
  let part: KeyPart | undefined;
  for (const row of table.sample) if ((part = partFor(row))) return part;
  return {
    needsAllRows: true,
    observe: (row) => (part ??= partFor(row))?.observe?.(row),
    append: (key, row) => (part ? part.append(key, row) : key.byte(MISSING)),
  };
}

/** A table's only field: by numbers if all its cells are, else as text. */
export function soleFieldPart(table: Table, reverse: boolean, ignoreCase: boolean): KeyPart {
  const column = new NumberColumn(table, 0);
  const asText = textPart(0, reverse, ignoreCase);
  if (table.sample.some((row) => column.parse(row) === "text")) return asText;
  let part = numberPart(column, reverse);
  return {
    needsAllRows: true,
    observe(row) {
      if (part !== asText && column.parse(row) === "text") part = asText;
    },
    append: (key, row) => part.append(key, row),
  };
}

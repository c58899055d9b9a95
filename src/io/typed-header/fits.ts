// Refuses a cell that does not fit its declared type.
import { errorAt, quoted, type DecimalMark, type DeclaredType, type Row } from "../../table/index.js";
import { fitsDeclared } from "../../values/declared.js";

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

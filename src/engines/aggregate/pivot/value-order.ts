import type { Reading } from "../../../core/table/index.js";
import { DateColumn, NumberColumn, compareDates, compareText, isDateKind } from "../../../core/values/index.js";
import type { ColumnOwner } from "../../../core/values/index.js";

/** The positions of the values, sorted. Those that are undefined come last. */
function sortedPositions<Value>(
  values: readonly (Value | undefined)[],
  compare: (a: Value, b: Value) => number,
): number[] {
  return [...values.keys()].sort((first, second) => {
    const [a, b] = [values[first], values[second]];
    return a === undefined || b === undefined ? Number(a === undefined) - Number(b === undefined) : compare(a, b);
  });
}

/** The positions of a column's texts, in the order that its final reading gives them. Missing ones come last. */
export function orderOfValues(table: ColumnOwner, index: number, reading: Reading, texts: readonly string[]): number[] {
  if (reading.ambiguity) throw reading.ambiguity;
  if (reading.isUniform && reading.kind === "number") {
    const column = new NumberColumn(table, index, reading);
    const numbers = texts.map((text) => (column.parseText(text) === "number" ? column.exact : undefined));
    return sortedPositions(numbers, (a, b) => a.compare(b));
  }
  if (reading.isUniform && isDateKind(reading.kind)) {
    const column = new DateColumn(table, index, reading);
    return sortedPositions(
      texts.map((text) => (column.parseText(text) === "date" ? column.value : undefined)),
      compareDates,
    );
  }
  return sortedPositions(
    texts.map((text) => text || undefined),
    compareText,
  );
}

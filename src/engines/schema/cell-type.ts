/** How the cells of a field are read. A value is text too, in a spelling that no longer depends on the field. */
export interface CellType {
  /** Undefined if the cell is not of the type. */
  read(cell: string): string | undefined;
  /** The same for the type's default spelling, where the field has another. */
  readDefault?(cell: string): string | undefined;
  /** The same text for equal values, such as 1.5 and 1.50. If not given, the value itself. */
  key?(value: string): string;
  /** Given if values have an order. NaN if these two have none. */
  compare?(a: string, b: string): number;
}

export function keyOf(type: CellType, value: string): string {
  return type.key?.(value) ?? value;
}

/** For text that does not come from the field itself: a bound, or a cell that a foreign key refers to. */
export function readEitherWay(type: CellType, text: string): string | undefined {
  return type.read(text) ?? type.readDefault?.(text);
}

import { JsonNumber } from "./json.js";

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
  /** Whether a bound may be any JSON number. */
  readonly isNumeric?: boolean;
  /** Given for a collection: how many items it has. */
  length?(value: string): number;
  /** The value for an array or object in the schema. */
  fromJson?(given: object): string | undefined;
  /** Given if cells hold JSON. */
  toJson?(value: string): unknown;
}

export function keyOf(type: CellType, value: string): string {
  return type.key?.(value) ?? value;
}

/** For text that does not come from the field itself: a bound, or a cell that a foreign key refers to. */
export function readEitherWay(type: CellType, text: string): string | undefined {
  return type.read(text) ?? type.readDefault?.(text);
}

/** A string in the schema is spelled like a cell. A JSON number or boolean is not subject to the field's marks and words. */
export function readGiven(type: CellType, given: unknown): string | undefined {
  if (typeof given === "string") return readEitherWay(type, given);
  const text = given instanceof JsonNumber ? given.text : typeof given === "boolean" ? String(given) : undefined;
  if (text !== undefined) return type.readDefault?.(text) ?? type.read(text);
  return given instanceof Object ? type.fromJson?.(given) : undefined;
}

import type { Header } from "../../core/table/index.js";

/** The indexes of these fields, each once, in the order given. With no names, those of all fields but `others`. */
export function namedOrRest(header: Header, names: readonly string[], others: readonly number[] = []): number[] {
  if (names.length > 0) return [...new Set(names.map((name) => header.indexOf(name)))];
  const excluded = new Set(others);
  return header.indexes().filter((index) => !excluded.has(index));
}

// The table that `diff` writes and `patch` reads: op, the key's fields, field, old, new.
import { Header, freeNames, uniqueNames } from "../../core/table/index.js";

export const OPS = ["field-removed", "field-added", "changed", "removed", "added"] as const;
export type Op = (typeof OPS)[number];

/** Where the parts of a line of changes stand. They go by position, since a key may be called `field` or `old`. */
export interface ChangeLayout {
  readonly key: readonly number[];
  readonly field: number;
  readonly old: number;
  readonly new: number;
}

export const OP = 0;
export const FIELDS_BESIDE_KEY = 4;

export function changeLayout(keyWidth: number): ChangeLayout {
  const key = Array.from({ length: keyWidth }, (_, position) => 1 + position);
  return { key, field: keyWidth + 1, old: keyWidth + 2, new: keyWidth + 3 };
}

export function changeNames(keyNames: readonly string[]): string[] {
  return freeNames(["op", "field", "old", "new"], keyNames).toSpliced(1, 0, ...keyNames);
}

/** A table's fields as changes name them: the second of a repeated name has `_2`. */
export function withUniqueNames(header: Header): Header {
  return new Header(uniqueNames(header.names), header.file, header.line);
}

/** The index of a field that another table names, where `2` is a name and not a position. */
export function indexByName(header: Header, name: string): number {
  const index = header.findByName(name);
  if (index < 0) throw header.unknown(name);
  return index;
}

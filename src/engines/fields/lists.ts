import type { Header } from "../../core/table/index.js";

/** The names of one field in several tables, from `a:x:y`, or from `a=x` as in a join. The first name stands for those not given. */
export function namesPerTable(item: string, headers: readonly Header[]): string[] {
  const names = headers.some((header) => header.exactly(item).length > 0)
    ? [item]
    : item.split(item.includes(":") ? ":" : "=");
  return headers.map((_, position) => names[position] || names[0]!);
}

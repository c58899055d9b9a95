import type { Header } from "../../core/table/index.js";

/** The items of `a,b`. A field whose own name holds a comma can be given alone. */
export function splitList(list: string, header: Header): string[] {
  return header.exactly(list).length > 0 ? [list] : list.split(",");
}

/** The names of one field in several tables, from `a:x:y`. The first name stands for those not given. */
export function namesPerTable(item: string, headers: readonly Header[]): string[] {
  const names = headers.some((header) => header.exactly(item).length > 0) ? [item] : item.split(":");
  return headers.map((_, position) => names[position] || names[0]!);
}

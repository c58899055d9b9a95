import { Header, quoted, type Notes } from "../table/index.js";
import { LOOSEST_KEYS, loosen } from "../values/index.js";

export interface AllFields {
  readonly names: readonly string[];
  /** For each table, where it has each of those fields, or -1. */
  readonly indexes: readonly (readonly number[])[];
}

/** Which occurrence of its name each field is, from 0. */
function occurrences(names: readonly string[]): number[] {
  const seen = new Map<string, number>();
  return names.map((name) => {
    const nth = seen.get(name) ?? 0;
    seen.set(name, nth + 1);
    return nth;
  });
}

/** The fields of several tables by exact name, as they first appear. The nth of a repeated name pairs with the nth. */
export function allFields(headers: readonly Header[], notes: Notes): AllFields {
  let all = new Header([]);
  for (const header of headers) {
    const nth = occurrences(header.names);
    const added = header.names.filter((name, index) => all.exactly(name).length <= nth[index]!);
    if (added.length === 0) continue;
    noteLookalike(all, header, added, notes);
    all = new Header([...all.names, ...added]);
  }
  const { names } = all;
  const nth = occurrences(names);
  return { names, indexes: headers.map((header) => names.map((name, at) => header.exactly(name)[nth[at]!] ?? -1)) };
}

function noteLookalike(known: Header, header: Header, added: readonly string[], notes: Notes): void {
  const lacking = known.names.filter((name) => header.exactly(name).length === 0);
  const byLooseName = new Map(lacking.map((name) => [loosen(name, LOOSEST_KEYS), name]));
  for (const name of added) {
    const other = byLooseName.get(loosen(name, LOOSEST_KEYS));
    if (other === undefined) continue;
    notes.note(`${quoted(name)} and ${quoted(other)} stay two fields; rename one to join them`, header, "lookalike");
  }
}

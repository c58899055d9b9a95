import { Header, looseName, quoted, type Notes } from "../table/index.js";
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

/** For each loose name, the one of these fields that has it; -1 if several do. */
function byLooseName(header: Header, indexes: readonly number[]): Map<string, number> {
  const fields = new Map<string, number>();
  for (const index of indexes) {
    const name = looseName(header.names[index]!);
    fields.set(name, fields.has(name) ? -1 : index);
  }
  return fields;
}

/** For each known field, the index of the same one in `header`, or -1. */
function pair(known: Header, header: Header, notes: Notes): number[] {
  const nth = occurrences(known.names);
  const sources = known.names.map((name, at) => header.exactly(name)[nth[at]!] ?? -1);
  const lacking = known.indexes().filter((at) => header.exactly(known.names[at]!).length === 0);
  const unknown = header.indexes().filter((index) => known.exactly(header.names[index]!).length === 0);
  const candidates = byLooseName(header, unknown);
  for (const [name, at] of byLooseName(known, lacking)) {
    const index = candidates.get(name) ?? -1;
    if (at < 0 || index < 0) continue;
    sources[at] = index;
    notes.note(`${quoted(header.names[index]!)} is taken as the field ${quoted(known.names[at]!)}`, header, "respelt");
  }
  return sources;
}

/**
 * The fields of several tables, as they first appear. Names pair exactly, the nth of a repeated one with the nth; those
 * left over pair loosely, where there is only one way to.
 */
export function allFields(headers: readonly Header[], notes: Notes): AllFields {
  let all = new Header([]);
  const indexes = headers.map((header) => {
    const sources = pair(all, header, notes);
    const paired = new Set(sources);
    const added = header.indexes().filter((index) => !paired.has(index));
    if (added.length > 0) {
      const lacking = all.names.filter((_, at) => sources[at]! < 0);
      noteLookalike(lacking, header, header.namesAt(added), notes);
      all = new Header([...all.names, ...header.namesAt(added)]);
    }
    return [...sources, ...added];
  });
  return { names: all.names, indexes: indexes.map((sources) => all.names.map((_, at) => sources[at] ?? -1)) };
}

function noteLookalike(lacking: readonly string[], header: Header, added: readonly string[], notes: Notes): void {
  const lookalikes = new Map(lacking.map((name) => [loosen(name, LOOSEST_KEYS), name]));
  for (const name of added) {
    const other = lookalikes.get(loosen(name, LOOSEST_KEYS));
    if (other === undefined) continue;
    notes.note(`${quoted(name)} and ${quoted(other)} stay two fields; rename one to join them`, header, "lookalike");
  }
}

// The union of the fields of several tables.
import { quoted, type Notes } from "../../core/diagnostics/index.js";
import { looseName, type Field, type Header } from "../../core/table/index.js";
import { LOOKALIKE_KEYS, loosen } from "../../core/values/index.js";

export interface AllFields {
  readonly names: readonly string[];
  /** For each table, where each of its own fields stands among `names`. */
  readonly places: readonly (readonly number[])[];
}

/** Where one of the tables has each of the fields, or -1. Kept for all tables, this would be quadratic in size. */
export function indexesOf({ names, places }: AllFields, table: number): number[] {
  const indexes = Array<number>(names.length).fill(-1);
  places[table]!.forEach((place, index) => (indexes[place] = index));
  return indexes;
}

/** For each of the fields, the tables' own fields that stand there, by table. */
export function partsOf({ names, places }: AllFields, headers: readonly Header[]): Map<number, Field>[] {
  const parts = names.map(() => new Map<number, Field>());
  headers.forEach(({ fields }, table) =>
    fields.forEach((field, index) => parts[places[table]![index]!]!.set(table, field)),
  );
  return parts;
}

function addTo(lists: Map<string, number[]>, key: string, item: number): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

const lookalikeName = (name: string): string => loosen(name, LOOKALIKE_KEYS);

class KnownFields {
  readonly names: string[] = [];
  private readonly exact = new Map<string, number[]>();
  private readonly loose = new Map<string, number[]>();
  private readonly lookalikes = new Map<string, number[]>();

  constructor(private readonly notes: Notes) {}

  /** The place of each field of `header`. Those that are not known yet are added. */
  place(header: Header): number[] {
    const seen = new Map<string, number>();
    const places = header.names.map((name) => {
      const nth = seen.get(name) ?? 0;
      seen.set(name, nth + 1);
      return this.exact.get(name)?.[nth] ?? -1;
    });
    this.pairLoosely(header, places);
    const paired = new Set(places);
    for (const name of header.names.filter((_, index) => places[index]! < 0)) {
      const other = this.lookalikes.get(lookalikeName(name))?.findLast((place) => !paired.has(place));
      if (other === undefined) continue;
      const message = `${quoted(name)} and ${quoted(this.names[other]!)} stay two fields; rename one to join them`;
      this.notes.note(message, header, "lookalike");
    }
    return places.map((place, index) => (place >= 0 ? place : this.add(header.names[index]!)));
  }

  private pairLoosely(header: Header, places: number[]): void {
    const unknown = new Map<string, number[]>();
    header.names.forEach((name, index) => this.exact.has(name) || addTo(unknown, looseName(name), index));
    const pairs: [place: number, index: number][] = [];
    for (const [name, indexes] of unknown) {
      const lacking = this.loose.get(name)?.filter((place) => header.exactly(this.names[place]!).length === 0);
      if (indexes.length === 1 && lacking?.length === 1) pairs.push([lacking[0]!, indexes[0]!]);
    }
    for (const [place, index] of pairs.sort(([one], [other]) => one - other)) {
      places[index] = place;
      const message = `${quoted(header.names[index]!)} is taken as the field ${quoted(this.names[place]!)}`;
      this.notes.note(message, header, "respelt");
    }
  }

  private add(name: string): number {
    const place = this.names.push(name) - 1;
    addTo(this.exact, name, place);
    addTo(this.loose, looseName(name), place);
    addTo(this.lookalikes, lookalikeName(name), place);
    return place;
  }
}

/**
 * The fields of several tables, as they first appear. Names pair exactly, the nth of a repeated one with the nth; those
 * left over pair loosely, where there is only one way to.
 */
export function allFields(headers: readonly Header[], notes: Notes): AllFields {
  const known = new KnownFields(notes);
  return { names: known.names, places: headers.map((header) => known.place(header)) };
}

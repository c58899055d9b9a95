// Which fields the records have, and under what names.
import { CsvuError, counted, quoted, usageError } from "../../core/diagnostics/index.js";
import { Header, looseName, uniqueNames } from "../../core/table/index.js";
import { renamed } from "../renaming.js";
import type { FieldType, Mutator, ReadOptions } from "./types.js";

export interface Layout {
  /** All fields of the input, under their new names. */
  readonly named: Header;
  /** By the index in the input. */
  readonly types: ReadonlyMap<number, FieldType>;
  /** The fields that are taken from the input, each with its index there. */
  readonly taken: readonly { readonly name: string; readonly index: number }[];
  readonly mutators: readonly (readonly [name: string, mutate: Mutator])[];
  /** All fields of a finished record. */
  readonly header: Header;
}

function replacedNames({ names: own, width, file, line }: Header, names: ReadOptions["names"]): readonly string[] {
  if (!names || width === 0 || names.length === width) return names ?? own;
  throw new CsvuError(`there are ${counted(width, "field")}, but names has ${names.length}`, {
    code: "field",
    file,
    line,
    hint: "give one name for each field",
  });
}

function aliased(names: readonly string[], aliases: ReadOptions["aliases"] = {}): string[] {
  const exact = new Map(Object.entries(aliases));
  const loose = new Map([...exact].map(([theirs, ours]) => [looseName(theirs), ours]));
  return names.map((name) => exact.get(name) ?? loose.get(looseName(name)) ?? name);
}

/** A typed field takes the spelling that it has in `types`, because the compiler promises that key. */
function withTypes(header: Header, wanted: ReadOptions["types"] = {}): Pick<Layout, "named" | "types"> {
  const fields = [...header.fields];
  const types = new Map<number, FieldType>();
  // An empty input has no fields, and no records that could lack one.
  for (const [name, type] of header.width > 0 ? Object.entries(wanted) : []) {
    const index = header.findByName(name);
    if (index < 0) throw header.unknown(name);
    if (types.has(index)) throw usageError(`types has the field ${quoted(name)} twice`, "give it one type");
    types.set(index, type);
    fields[index] = { ...fields[index], name };
  }
  return { named: new Header(fields, header.file), types };
}

export function layOut(input: Header, options: ReadOptions): Layout {
  const { normalize, required = [], include, lineField } = options;
  const { file } = input;
  const given = replacedNames(input, options.names);
  const normal = normalize ? renamed(given, normalize, "normalize") : given;
  const fields = uniqueNames(aliased(normal, options.aliases)).map((name, index) => ({ ...input.fields[index], name }));
  const { named, types } = withTypes(new Header(fields, file), options.types);
  for (const name of required) named.indexOf(name);

  const indexes = include?.map((name) => named.find(name)).filter((index) => index >= 0) ?? named.indexes();
  const taken = [...new Set(indexes)].map((index) => ({ name: named.names[index]!, index }));
  const kept = new Header(
    taken.map(({ name }) => name),
    file,
  );
  const mutators = Object.entries(options.mutators ?? {}).map(
    ([name, mutate]) => [kept.names[kept.findByName(name)] ?? name, mutate] as const,
  );
  const names = new Set([...kept.names, ...mutators.map(([name]) => name)]);
  if (lineField !== undefined && names.has(lineField)) {
    const hint = "give lineField another name";
    throw new CsvuError(`there is a field ${quoted(lineField)} already`, { code: "conflict", file, hint });
  }
  const header = new Header(lineField === undefined ? [...names] : [...names, lineField], file);
  return { named, types, taken, mutators, header };
}

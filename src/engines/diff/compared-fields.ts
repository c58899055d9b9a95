import { quoted, usageError } from "../../core/diagnostics/index.js";
import { Header, expandItem, listItems, type Headers } from "../../core/table/index.js";
import { withUniqueNames, indexByName } from "./format.js";

export interface ComparedField {
  readonly name: string;
  /** -1 for an added field. */
  readonly inOld: number;
  readonly inNew: number;
}

export interface ComparedFields {
  readonly keyNames: readonly string[];
  readonly oldKey: readonly number[];
  readonly newKey: readonly number[];
  readonly removed: readonly string[];
  /** NEW's fields beside the key, in its order. */
  readonly compared: readonly ComparedField[];
}

/** A glob also takes the fields that only one version has. */
export function expandInEither(list: string, headers: Headers): string[] {
  const [before, after = before] = headers;
  return listItems(list, headers).flatMap((item) => {
    const inBefore = expandItem(item, headers);
    const isGlob = /[*?]/.test(item);
    if (!isGlob && inBefore.every((name) => before.find(name) >= 0)) return inBefore;
    const inAfter = expandItem(item, [after, before]);
    const known = [...inBefore, ...inAfter].filter((name) => before.find(name) >= 0 || after.find(name) >= 0);
    return isGlob && known.length > 0 ? known : inAfter;
  });
}

/** Pairs the fields of two versions of a table. An input with no bytes counts as the key's fields with no rows. */
export function compareFields(
  oldHeader: Header,
  newHeader: Header,
  on: readonly string[],
  excluded: readonly string[],
): ComparedFields {
  const leading = oldHeader.width > 0 ? oldHeader : newHeader;
  const keyIndexes = on.length > 0 ? [...new Set(on.map((name) => leading.indexOf(name)))] : [0];
  const keyNames = withUniqueNames(leading).namesAt(keyIndexes);
  const versionOf = (header: Header): Header => (header.width > 0 ? withUniqueNames(header) : new Header(keyNames));
  const [before, after] = [versionOf(oldHeader), versionOf(newHeader)];
  const oldKey = keyNames.map((name) => indexByName(before, name));
  const newKey = keyNames.map((name) => indexByName(after, name));

  const ignored = excluded.map((given) => {
    const owner = before.find(given) < 0 && after.find(given) >= 0 ? after : before;
    const name = owner.names[owner.indexOf(given)]!;
    if (!keyNames.includes(name)) return name;
    throw usageError(`--exclude-field ${quoted(name)} is in the key`, "choose another key with --on");
  });
  const valueFields = (header: Header, key: readonly number[]): Map<string, number> => {
    const skipped = new Set([...key, ...ignored.map((name) => header.findByName(name))]);
    const indexes = header.indexes().filter((index) => !skipped.has(index));
    return new Map(indexes.map((index) => [header.names[index]!, index]));
  };
  const [oldFields, newFields] = [valueFields(before, oldKey), valueFields(after, newKey)];
  return {
    keyNames,
    oldKey,
    newKey,
    removed: [...oldFields.keys()].filter((name) => !newFields.has(name)),
    compared: [...newFields].map(([name, inNew]) => ({ name, inOld: oldFields.get(name) ?? -1, inNew })),
  };
}

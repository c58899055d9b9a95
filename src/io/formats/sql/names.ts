// Finds names for the table and its columns that the database takes, and takes as different.
import { basename, extname } from "node:path";
import { usageError } from "../../../core/diagnostics/index.js";
import { withoutCompression } from "../../../support/naming/extensions.js";
import type { WriteSetup } from "../contract.js";
import { splitPart } from "../registry.js";

export interface NameRules {
  readonly quote: string;
  /** Names clash if this makes them equal. */
  fold(name: string): string;
  /** The characters that a name cannot have. */
  readonly unfit?: RegExp;
  /** Whether the name is short enough. */
  fits?(name: string, isTable: boolean): boolean;
  /** Folded. */
  readonly reservedColumns?: readonly string[];
  readonly reservedTables?: RegExp;
}

/** No database that has a limit takes a longer name. */
const MAX_LIMIT = 64;

export function wantedTableName({ options, inputName = "stdin" }: Pick<WriteSetup, "options" | "inputName">): string {
  if (options.table === "") throw usageError("--table is empty", "give the name of the table to insert into");
  if (options.table !== undefined) return options.table;
  if (inputName === "stdin" || inputName === "clipboard:") return "input";
  const part = splitPart(inputName)?.part;
  if (part) return part;
  const file = withoutCompression(basename(inputName.replace(/^(https?:.*?)[?#].*/s, "$1").replace(/^.*\.zip:/is, "")));
  return basename(file, extname(file)) || "input";
}

function fitted(name: string, suffix: string, rules: NameRules, isTable: boolean): string {
  const mended = (text: string): string => (rules.unfit ? text.replace(rules.unfit, "_") : text);
  if (!rules.fits) return mended(name + suffix);
  const characters = [...name].slice(0, MAX_LIMIT);
  while (!rules.fits(mended(characters.join("") + suffix), isTable)) characters.pop();
  return mended(characters.join("") + suffix);
}

export function tableName(wanted: string, rules: NameRules): string {
  return fitted(rules.reservedTables?.test(wanted) ? `_${wanted}` : wanted, "", rules, true);
}

/** A name that the database takes as it is goes to the first field that has it, before any other is made up. */
export function columnNames(names: readonly string[], rules: NameRules): string[] {
  const taken = new Set(rules.reservedColumns);
  const take = (name: string): boolean => taken.size < taken.add(rules.fold(name)).size;
  const wanted = names.map((name, index) => name || `field${index + 1}`);
  const isKept = wanted.map((name) => fitted(name, "", rules, false) === name && take(name));
  const lastSuffix = new Map<string, number>();
  return wanted.map((name, index) => {
    if (isKept[index]) return name;
    let free = fitted(name, "", rules, false);
    const key = rules.fold(free);
    let suffix = lastSuffix.get(key) ?? 1;
    while (!take(free)) free = fitted(name, `_${++suffix}`, rules, false);
    lastSuffix.set(key, suffix);
    return free;
  });
}

// Names the tables of `sql` after files, folders and NAME=PATH arguments.
import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { CsvuError, ioError } from "../core/diagnostics/index.js";
import type { Part } from "../io/formats/contract.js";
import { findFormat, formatOfPath, splitPart } from "../io/formats/registry.js";
import { STDIN, archiveMember, fileOf, inputName, isPath, type Input } from "../io/input/open-source.js";
import { withoutCompression } from "../support/naming/extensions.js";

export interface NamedInput {
  readonly names: readonly string[];
  readonly input: Input;
  readonly isInFolder: boolean;
  /** Whether it is a table only because its whole file is an input. */
  readonly isPart?: boolean;
}

function stemOf(name: string): string {
  return (withoutCompression(name) || name).replace(/(?<=.)\.[^.]+$/, "");
}

/** `.csv.gz` for `a.csv.gz`. */
export function endingsOf(path: string): string {
  const name = basename(path);
  return name.slice(stemOf(name).length);
}

function baseName(input: Input): string {
  const name = inputName(input);
  const part = isPath(input) ? splitPart(input)?.part : undefined;
  return (
    part ?? stemOf(basename(isPath(input) ? (archiveMember(name)?.member ?? name) : name.replace(/[?#].*|:$/s, "")))
  );
}

export function isFolder(input: Input): input is string {
  return isPath(input) && existsSync(input) && statSync(input).isDirectory();
}

/** A page or an old workbook in a folder gives way to a table of its name, and is opened only if it is used. */
function isSecondary({ input, isInFolder }: NamedInput): boolean {
  return isInFolder && findFormat(formatOfPath(inputName(input)) ?? "")?.secondary === true;
}

function folderTables(folder: string): NamedInput[] {
  try {
    const tables = readdirSync(folder)
      .filter((file) => !file.startsWith(".") && findFormat(formatOfPath(file) ?? "")?.read)
      .sort()
      .map((file) => join(folder, file))
      .filter((path) => !isFolder(path))
      .map((input) => ({ names: [baseName(input)], input, isInFolder: true }));
    const taken = new Set(tables.filter((table) => !isSecondary(table)).map(({ names }) => names[0]!.toLowerCase()));
    return tables.filter((table) => !isSecondary(table) || !taken.has(table.names[0]!.toLowerCase()));
  } catch (error) {
    throw ioError(error, "read", folder);
  }
}

function argumentTable(argument: Input): NamedInput {
  const pair =
    typeof argument === "string" && !existsSync(fileOf(argument)) ? /^([^=/\\]+)=(.+)$/s.exec(argument) : null;
  return { names: [pair?.[1] ?? baseName(argument)], input: pair?.[2] ?? argument, isInFolder: false };
}

/** A table that an argument names hides one of that name in a folder. */
export function namedInputs(given: readonly Input[]): NamedInput[] {
  const named = given.filter((input) => !isFolder(input)).map(argumentTable);
  const inFolders = [...new Set(given.filter(isFolder))].flatMap(folderTables);
  const isAmong = (tables: readonly NamedInput[], name: string): boolean =>
    tables.some(({ names }) => names[0]!.toLowerCase() === name.toLowerCase());
  const tables = [...named, ...inFolders.filter(({ names }) => !isAmong(named, names[0]!))];
  const main = named.find(({ input }) => input === STDIN) ?? (named.length === 1 ? named[0] : undefined);
  if (isAmong(tables, "input")) return tables;
  return tables.map((table) => (table === main ? { ...table, names: [...table.names, "input"] } : table));
}

/** The parts of each input that is a whole file. A file in a folder that cannot be read says so when it is used. */
export async function listParts(
  tables: readonly NamedInput[],
  partsOf: (table: NamedInput) => Promise<readonly Part[]>,
): Promise<Map<Input, readonly Part[]>> {
  const parts = new Map<Input, readonly Part[]>();
  for (const table of tables) {
    if (!isPath(table.input) || splitPart(table.input) || isSecondary(table)) continue;
    try {
      parts.set(table.input, await partsOf(table));
    } catch (error) {
      if (!table.isInFolder || !(error instanceof CsvuError)) throw error;
    }
  }
  return parts;
}

/**
 * Adds each part as a table of its own name, unless another input has that name. A part that is named like its own
 * file takes the name, unless `--sheet` says what the file stands for.
 */
export function withParts(
  tables: readonly NamedInput[],
  parts: ReadonlyMap<Input, readonly Part[]>,
  namesSheet: boolean,
): NamedInput[] {
  const isSame = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
  const files = tables.flatMap((table): NamedInput[] => {
    const own = parts.get(table.input) ?? [];
    const [name, ...others] = table.names as [string, ...string[]];
    const yields =
      !namesSheet && own.length > 1 && name === baseName(table.input) && own.some((part) => isSame(part.name, name));
    if (!yields) return [table];
    return others.length > 0 ? [{ ...table, names: others }] : [];
  });
  const taken = new Set(files.flatMap(({ names }) => names.map((name) => name.toLowerCase())));
  const added = [...parts].flatMap(([file, own]) =>
    own
      .filter(({ name }) => !taken.has(name.toLowerCase()))
      .map(({ name }) => ({ names: [name], input: `${inputName(file)}:${name}`, isInFolder: false, isPart: true })),
  );
  return [...files, ...added];
}

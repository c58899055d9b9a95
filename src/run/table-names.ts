// Names the tables of `sql` after files, folders and NAME=PATH arguments.
import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { ioError } from "../core/diagnostics/index.js";
import { findFormat, formatOfPath } from "../io/formats/registry.js";
import { STDIN, archiveMember, inputName, isPath, type Input } from "../io/input/open-source.js";
import { withoutCompression } from "../support/naming/extensions.js";

export interface NamedInput {
  readonly names: readonly string[];
  readonly input: Input;
  readonly isInFolder: boolean;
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
  return stemOf(basename(isPath(input) ? (archiveMember(name)?.member ?? name) : name.replace(/[?#].*|:$/s, "")));
}

export function isFolder(input: Input): input is string {
  return isPath(input) && existsSync(input) && statSync(input).isDirectory();
}

function folderTables(folder: string): NamedInput[] {
  try {
    return readdirSync(folder)
      .filter((file) => !file.startsWith(".") && findFormat(formatOfPath(file) ?? "")?.read)
      .sort()
      .map((file) => join(folder, file))
      .filter((path) => !isFolder(path))
      .map((input) => ({ names: [baseName(input)], input, isInFolder: true }));
  } catch (error) {
    throw ioError(error, "read", folder);
  }
}

function argumentTable(argument: Input): NamedInput {
  const pair = typeof argument === "string" && !existsSync(argument) ? /^([^=/\\]+)=(.+)$/s.exec(argument) : null;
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

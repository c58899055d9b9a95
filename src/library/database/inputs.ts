// Converts what a program gives to `connect` to the arguments of `sql`.
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { ioError, quoted, systemCode, usageError } from "../../core/diagnostics/index.js";
import { pathOfUrl } from "../file-url.js";
import { isObject, isText } from "../option-checks.js";

const WEB = /^https?:\/\//i;

function refusal(): Error {
  return usageError("connect has no folder or files", "give a path, a list of paths, or { table: path }");
}

function textOf(place: unknown): string {
  if (place instanceof URL) return WEB.test(place.href) ? place.href : pathOfUrl(place);
  if (!isText(place) || place === "") throw refusal();
  return place;
}

/** The path is made absolute, so that the database stays where it is when the program changes its folder. */
async function located(path: string, mayHaveName: boolean): Promise<string> {
  if (WEB.test(path)) return path;
  try {
    await stat(path);
    return resolve(path);
  } catch (error) {
    const [, name, named] = (mayHaveName && /^([^=/\\]+)=(.+)$/s.exec(path)) || [];
    if (named) return `${name}=${await located(named, false)}`;
    // A sheet, or a member of an archive, follows the file's name.
    const [, file, part] = (systemCode(error) === "ENOENT" && /^(.+?\.\w+):(.+)$/s.exec(path)) || [];
    if (file) return `${await located(file, false)}:${part}`;
    throw ioError(error, "read", path);
  }
}

export async function inputsOf(tables: unknown): Promise<string[]> {
  const isByName = isObject(tables) && !Array.isArray(tables) && !(tables instanceof URL);
  const inputs: string[] = [];
  for (const [name, place] of isByName ? Object.entries(tables) : []) {
    if (!/^[^=/\\]+$/.test(name)) throw usageError(`a table cannot be called ${quoted(name)}`, "use no = and no slash");
    inputs.push(`${name}=${await located(textOf(place), false)}`);
  }
  for (const place of isByName ? [] : [tables].flat()) inputs.push(await located(textOf(place), true));
  if (inputs.length === 0) throw refusal();
  return inputs;
}

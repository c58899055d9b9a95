import { readFileSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import type { Template } from "liquidjs";
import { CsvuError, ioError, quoted } from "../../../core/diagnostics/index.js";
import { isInside } from "../is-inside.js";
import type { Parse } from "./parse.js";

/** `from` is the included file that names this one, if any. */
export type LoadPartial = (name: string, from?: string) => Template[];

function readInside(folder: string, path: string, name: string): string {
  try {
    const real = isInside(resolve(folder), resolve(path)) && realpathSync(path);
    if (real && isInside(realpathSync(folder), real)) {
      return new TextDecoder("utf-8", { fatal: true }).decode(readFileSync(real));
    }
  } catch (error) {
    throw new CsvuError(ioError(error, `include ${quoted(name)}`, path).message, { code: "io", cause: error });
  }
  throw new CsvuError(`${quoted(name)} is outside the template's folder`, { code: "usage", hint: "copy it there" });
}

/** Reads the files of `include`, `render` and `layout`: each once, and only from the template's folder. */
export function partialLoader(folder: string, parse: Parse): LoadPartial {
  const parsed = new Map<string, Template[]>();
  return (name, from) => {
    const path = isAbsolute(name) ? name : join(from && /^\.\.?\//.test(name) ? dirname(from) : folder, name);
    if (!parsed.has(path)) parsed.set(path, parse(readInside(folder, path, name), path));
    return parsed.get(path)!;
  };
}

import { isUtf8 } from "node:buffer";
import { basename, dirname, extname } from "node:path";
import { CsvuError } from "../../core/diagnostics/index.js";
import type { Context } from "../../core/table/index.js";
import type { TemplateContext } from "./options.js";

/** A template as it was given, and what its path says about it. */
export interface TemplateSource {
  /** The name to show in messages. */
  readonly name: string;
  readonly bytes: Buffer;
  readonly folder: string;
  /** The file's name without `extension` and `.liquid`. */
  readonly stem: string;
  /** With its dot, as written; `.txt` if there is none. */
  readonly extension: string;
  readonly endsInLiquid: boolean;
}

export async function readTemplateFile(context: Context<unknown>, path: string): Promise<TemplateSource> {
  const file = basename(path).replace(/\.liquid$/i, "");
  return {
    name: path,
    bytes: await context.readFile(path),
    folder: dirname(path),
    stem: basename(file, extname(file)),
    extension: extname(file) || ".txt",
    endsInLiquid: file !== basename(path),
  };
}

/** The template of `--text`, `-t` or the first argument. */
export async function readTemplate(context: TemplateContext): Promise<TemplateSource> {
  const { text, template } = context.options;
  if (text === undefined) return readTemplateFile(context, template ?? context.args[0]!);
  const bytes = Buffer.from(`${text}\n`);
  return { name: "--text", bytes, folder: ".", stem: "document", extension: ".txt", endsInLiquid: false };
}

export function textOf({ name, bytes }: Pick<TemplateSource, "name" | "bytes">): string {
  if (!isUtf8(bytes)) throw new CsvuError("the file is not UTF-8", { file: name, hint: "save it as UTF-8" });
  // The decoder drops a BOM, which would otherwise start every document.
  return new TextDecoder().decode(bytes);
}

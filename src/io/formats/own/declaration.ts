// A user's own format, as `defineFormat` of the library gives it. It may come from another copy of the library, so it
// is checked by its shape.
import { quoted, usageError } from "../../../core/diagnostics/index.js";
import { withoutCompression } from "../../../support/naming/extensions.js";
import { readOptions } from "../../options.js";
import { builtInFormats } from "../registry.js";

export interface DeclaredFormat {
  readonly name: string;
  readonly extensions?: readonly string[] | undefined;
  read?(bytes: AsyncIterable<Uint8Array>): unknown;
  write?(rows: AsyncIterable<string[]>): unknown;
}

/** Tells a format from a command, among the exports of a plug-in. */
export function isMeantAsFormat(value: unknown): boolean {
  return ["read", "write", "extensions"].some((key) => key in Object(value)) && !("start" in Object(value));
}

/** In lower case and with their dots, as the registry has them. */
export function extensionsOf({ extensions = [] }: DeclaredFormat): string[] {
  return extensions.map((extension) => extension.toLowerCase().replace(/^\.?/, "."));
}

function checkExtensions(format: DeclaredFormat): void {
  const { name, extensions = [] } = format;
  if (!Array.isArray(extensions) || !extensions.every((text) => typeof text === "string" && /^[^\s/\\*]+$/.test(text)))
    throw usageError(`the extensions of the format ${name} are not valid`, `give a list such as [".${name}"]`);
  for (const extension of extensionsOf(format)) {
    const owner = builtInFormats().find(([, { extensions }]) => extensions.includes(extension))?.[0];
    if (owner === undefined && withoutCompression(extension) === extension) continue;
    throw usageError(
      `the extension ${extension} belongs to ${owner ? `the built-in format ${owner}` : "a compression"}`,
      `leave it out, and give --from ${name} or --to ${name} for such a file`,
    );
  }
}

export function checkFormat(value: unknown): asserts value is DeclaredFormat {
  const { name, read, write } = Object(value) as Partial<DeclaredFormat>;
  if (typeof name !== "string") throw usageError("a format needs a name", "make it with defineFormat");
  if (!/^[\p{L}\d][\p{L}\d_.-]*$/u.test(name))
    throw usageError(`a format cannot be called ${quoted(name)}`, "choose one word, such as my-format");
  const taken = [...builtInFormats().map(([own]) => own), ...readOptions.from.synonyms!.keys(), "table"];
  if (taken.includes(name.toLowerCase())) throw usageError(`${name} is a built-in format`, "give yours another name");
  const sides = [read, write].filter((side) => side !== undefined);
  if (sides.length === 0 || !sides.every((side) => typeof side === "function"))
    throw usageError(`the format ${name} has no read or write function`, "give either or both, as async generators");
  checkExtensions(value as DeclaredFormat);
}

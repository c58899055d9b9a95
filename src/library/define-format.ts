// What the author of a format sees.
import { batched, type BatchedFormat } from "../io/formats/own/batched.js";
import { checkFormat } from "../io/formats/own/declaration.js";
import { registerFormat } from "../io/formats/own/register.js";

export interface Format {
  /** For `from` and `to`. */
  readonly name: string;
  /** The endings of its files, such as `.arrows`. */
  readonly extensions?: readonly string[];
  /** Yields the header, and then each row. */
  read?(bytes: AsyncIterable<Uint8Array>): AsyncIterable<readonly string[]>;
  /** Gets the header, and then each row. */
  write?(rows: AsyncIterable<string[]>): AsyncIterable<string | Uint8Array>;
}

/** The program's formats by name, the latest last. */
export const definedFormats = new Map<string, BatchedFormat>();

/** Adds a format to every later call of the library. As the export of a plug-in, it adds it to the command line. */
export function defineFormat(format: Format): Format {
  checkFormat(format);
  const own = batched(format);
  definedFormats.delete(own.name);
  definedFormats.set(own.name, own);
  registerFormat(own);
  return format;
}

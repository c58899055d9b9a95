// The public types of `write`, `stringify` and `download`.
import type { CommonOptions, InputOptions, NameStyle, OutputOptions } from "../../generated/option-types.js";

/** Objects or arrays. Null and undefined are empty, a `Date` is its `toISOString()`, and other objects are JSON. */
export type Rows = Iterable<object> | AsyncIterable<object>;

/** A path, a `file:` URL, or a Node or web stream. */
export type Target = string | URL | NodeJS.WritableStream | WritableStream<Uint8Array>;

export interface WriteOptions extends OutputOptions, Pick<InputOptions, "null" | "sheet" | "jsonKey">, CommonOptions {
  /** The keys or indexes to write. By default the first row's, and a later new one is an error. */
  fields?: readonly (string | number)[];
  /** The names to write: a list, a style or a function of each name. Without it, arrays get no header. */
  headers?: readonly string[] | NameStyle | ((name: string) => string);
}

export interface WriteFileOptions extends WriteOptions {
  /** With `overwrite`, keep the old file under its name plus this. */
  backupExt?: string;
  /** The file's permissions, such as `0o600`, whatever the umask or the old file has. */
  mode?: number;
}

export interface DownloadOptions extends WriteOptions {
  /** Picks the format and the `Content-Type`. `download.csv` if not given. */
  filename?: string;
}

// Opens the source of bytes that an input's name refers to.
import { fstat, open, openSync, type BigIntStats } from "node:fs";
import { promisify } from "node:util";
import { ioError, withoutLogin } from "../../core/diagnostics/index.js";
import { catchesSignals } from "../cleanup.js";
import { readClipboard } from "../clipboard.js";
import type { Host } from "../host.js";
import { MAYBE_PIPE } from "../stats.js";
import { ByteSource, descriptorFeed } from "./byte-source.js";

/** A name as on the command line, or bytes that a program supplies. */
export type Input = string | { readonly name: string; open(): ByteSource | Promise<ByteSource> };

export const STDIN = "-";
export const CLIPBOARD = "clipboard:";

export function inputName(input: Input): string {
  return typeof input !== "string" ? input.name : input === STDIN ? "stdin" : withoutLogin(input);
}

export function isPath(input: Input): input is string {
  return typeof input === "string" && input !== STDIN && input !== CLIPBOARD && !/^https?:\/\//i.test(input);
}

function statsOf(descriptor: number): Promise<BigIntStats> {
  return promisify(fstat)(descriptor, MAYBE_PIPE);
}

export async function openFile(path: string, blocking: boolean): Promise<ByteSource> {
  try {
    // Opening a FIFO waits for its writer.
    const descriptor = blocking && !catchesSignals() ? openSync(path, "r") : await promisify(open)(path, "r");
    const stats = blocking ? undefined : await Promise.all([statsOf(descriptor), statsOf(1)]);
    return new ByteSource(descriptorFeed(descriptor, path, blocking, stats));
  } catch (error) {
    throw ioError(error, "read", path);
  }
}

/** Opens the input without decompressing it. */
export async function openRaw(input: Input, host: Host): Promise<ByteSource> {
  if (typeof input !== "string") return input.open();
  if (input === STDIN) return host.stdin();
  if (input === CLIPBOARD) return ByteSource.of([await readClipboard()]);
  if (isPath(input)) return openFile(input, host.blocking);
  return (await import("./download.js")).download(input, inputName(input));
}

export async function isGzip(source: ByteSource): Promise<boolean> {
  return (await source.peek(3)).equals(Buffer.of(0x1f, 0x8b, 8));
}

/** The bytes, decompressed if they are gzip. Closing `raw` is left to the caller. */
export async function unzipped(raw: ByteSource, name: string): Promise<ByteSource> {
  if (!(await isGzip(raw))) return raw;
  return ByteSource.of((await import("./gunzip.js")).gunzip(raw, name), raw.charset);
}

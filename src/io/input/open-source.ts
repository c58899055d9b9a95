// Opens the source of bytes that an input's name refers to.
import { existsSync, fstat, open, openSync, type BigIntStats } from "node:fs";
import { promisify } from "node:util";
import { ioError, withoutLogin } from "../../core/diagnostics/index.js";
import { catchesSignals } from "../cleanup.js";
import { readClipboard } from "../clipboard.js";
import { compressionByContent } from "../compression.js";
import { splitPart } from "../formats/registry.js";
import type { Host } from "../host.js";
import { MAYBE_PIPE } from "../stats.js";
import { ByteSource, descriptorFeed } from "./byte-source.js";

/** A name as on the command line, or bytes that a program supplies. */
export type Input =
  string | { readonly name: string; readonly part?: string | undefined; open(): ByteSource | Promise<ByteSource> };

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

/** The two parts of `archive.zip:NAME`, unless a file has that very name. */
export function archiveMember(path: string): { archive: string; member: string } | undefined {
  if (!path.includes(":")) return undefined;
  const [, archive, member] = /^(.+?\.zip):(.+)$/is.exec(path) ?? [];
  return archive === undefined || existsSync(path) ? undefined : { archive, member: member! };
}

/** The file on the disk that a path leads to, without any `:PART` or `:MEMBER`. */
export function fileOf(path: string): string {
  const file = splitPart(path)?.file ?? path;
  return archiveMember(file)?.archive ?? file;
}

async function openPath(named: string, host: Host): Promise<ByteSource> {
  const path = splitPart(named)?.file ?? named;
  const parts = archiveMember(path);
  if (!parts) return openFile(path, host.blocking);
  const archive = await openFile(parts.archive, host.blocking);
  try {
    const { source } = await (await import("./archive.js")).unpack(archive, parts.archive, parts.member);
    source.closeFirst(archive);
    return source;
  } catch (error) {
    await archive.close();
    throw error;
  }
}

/** Opens the input without decompressing it. */
export async function openRaw(input: Input, host: Host): Promise<ByteSource> {
  if (typeof input !== "string") return input.open();
  if (input === STDIN) return host.stdin();
  if (input === CLIPBOARD) return ByteSource.of([await readClipboard()]);
  if (isPath(input)) return openPath(input, host);
  return (await import("./download.js")).download(input, inputName(input));
}

/** The bytes, decompressed if they are compressed. Closing `raw` is left to the caller. */
export async function unzipped(raw: ByteSource, name: string): Promise<ByteSource> {
  const compression = await compressionByContent(raw);
  if (!compression) return raw;
  if (compression.name === "gzip") return ByteSource.of((await import("./gunzip.js")).gunzip(raw, name), raw.charset);
  return (await import("../compression-program.js")).decompressedBy(compression.name, raw, name);
}

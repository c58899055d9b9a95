// Opens the sink that an output's name refers to.
import { open, statSync } from "node:fs";
import { ioError, usageError } from "../../core/diagnostics/index.js";
import { compressionByName, type Compression } from "../compression.js";
import { UTF8, codecNamed, plainEncodingName, type Codec } from "../encodings.js";
import type { Host } from "../host.js";
import { CLIPBOARD } from "../input/open-source.js";
import type { WriteOptions } from "../options.js";
import { MAYBE_PIPE } from "../stats.js";
import { DISCARD, clipboardSink, descriptorSink, encodingSink, gzipSink, type ByteSink } from "./byte-sink.js";
import { canonicalPath } from "./paths.js";
import { StagedFile, type StagingSettings } from "./staged-file.js";

/** These name something that is open already, even if that is an ordinary file. */
const OPEN_DESCRIPTOR = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/;

export function isStdout(target: string | undefined): target is undefined | "-" | "/dev/stdout" {
  return target === undefined || target === "-" || target === "/dev/stdout";
}

async function openPath(path: string, settings: StagingSettings): Promise<ByteSink> {
  try {
    const stats = statSync(path, { ...MAYBE_PIPE, throwIfNoEntry: false });
    const isStream = stats && !stats.isFile() && !stats.isDirectory();
    // A dry run opens nothing, so a missing folder would go unnoticed.
    if (settings.dryRun && !stats) canonicalPath(path);
    if (!isStream && !OPEN_DESCRIPTOR.test(path)) return new StagedFile(path, settings);
    if (settings.dryRun) return DISCARD;
    const descriptor = await new Promise<number>((resolve, reject) =>
      open(path, "a", (error, fd) => (error ? reject(error) : resolve(fd))),
    );
    const { isatty } = await import("node:tty");
    return { ...descriptorSink(descriptor, path, settings.blocking), isTerminal: isatty(descriptor) };
  } catch (error) {
    throw ioError(error, "write", path);
  }
}

export async function compressed(
  sink: ByteSink,
  compression: Compression | undefined,
  file: string,
): Promise<ByteSink> {
  if (!compression) return sink;
  if (compression.name === "gzip") return gzipSink(sink);
  return (await import("../compression-program.js")).compressingBy(compression.name, sink, file);
}

export function zippedByName(path: string, sink: ByteSink): Promise<ByteSink> {
  return compressed(sink, compressionByName(path), path);
}

export function openStdout(host: Host): ByteSink {
  const sink = host.stdout();
  if (!host.terminal) return sink;
  return {
    write: (data) => sink.write(data),
    commit: () => sink.commit(),
    abort: () => sink.abort(),
    isTerminal: true,
  };
}

export interface OpenedSink {
  readonly sink: ByteSink;
  /** The file behind the sink, for the transaction. Stdout, a device and the clipboard have none. */
  readonly file?: StagedFile | undefined;
}

export async function openSink(
  target: string | undefined,
  settings: Omit<StagingSettings, "blocking">,
  host: Host,
): Promise<OpenedSink> {
  if (isStdout(target)) return { sink: openStdout(host) };
  if (target === CLIPBOARD) return { sink: settings.dryRun ? DISCARD : clipboardSink() };
  const opened = await openPath(target, { ...settings, blocking: host.blocking });
  return { sink: await zippedByName(target, opened), file: opened instanceof StagedFile ? opened : undefined };
}

export interface TextEncoding {
  readonly codec: Codec;
  readonly bom: boolean;
}

/** The encoding that the options ask for, or else `kept`. */
export async function outputEncoding(
  options: WriteOptions,
  kept: TextEncoding = { codec: UTF8, bom: false },
): Promise<TextEncoding> {
  const { outputEncoding: name, outputBom } = options;
  const codec = name === undefined ? kept.codec : await codecNamed(name, "--output-encoding");
  if (outputBom && codec.bom.length === 0 && !options.outputExcel) {
    throw usageError(`${codec.name} has no byte order mark`, "leave out --output-bom, or give --output-encoding utf-8");
  }
  // These names leave the byte order to a BOM, or promise one.
  const needsBom = name !== undefined && /^utf(16|32|8sig)$/.test(plainEncodingName(name));
  return { codec, bom: codec.bom.length > 0 && (outputBom || needsBom || kept.bom) };
}

export function encoded(sink: ByteSink, { codec, bom }: TextEncoding): ByteSink {
  return encodingSink(sink, codec, bom);
}

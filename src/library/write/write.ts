import { isUtf8 } from "node:buffer";
import { usageError } from "../../core/diagnostics/index.js";
import { UTF8 } from "../../io/encodings.js";
import { findFormat } from "../../io/formats/registry.js";
import { CLIPBOARD, STDIN } from "../../io/input/open-source.js";
import { collectingSink, descriptorSink } from "../../io/output/byte-sink.js";
import { outputEncoding } from "../../io/output/open-sink.js";
import { pathOfUrl } from "../file-url.js";
import { isObject, isText } from "../option-checks.js";
import { planWriting } from "./job.js";
import { nodeSink, webSink } from "./stream-sinks.js";
import type { Rows, Target, WriteFileOptions, WriteOptions } from "./types.js";

/** The rows as text: CSV, unless `to` says otherwise. */
export async function stringify(rows: Rows, options: WriteOptions = {}): Promise<string> {
  const job = planWriting(rows, options);
  const refusal = (): Error =>
    usageError("a string cannot hold a binary format or another encoding", "use write or download");
  if (findFormat(job.format)?.binary || (await outputEncoding(job.flags)).codec !== UTF8) throw refusal();
  let bytes: Buffer = Buffer.alloc(0);
  await job.run(() => collectingSink((data) => void (bytes = data)));
  // A program's own format may give any bytes.
  if (!isUtf8(bytes)) throw refusal();
  return bytes.toString();
}

/** Writes the rows to a file, which appears whole or not at all, or to a stream, which stays open. */
export async function write(target: Target, rows: Rows, options: WriteFileOptions = {}): Promise<void> {
  if (target instanceof URL) return write(pathOfUrl(target), rows, options);
  if (isText(target)) {
    // The shell's special names are files here, but the path /dev/stdout is still what it is.
    const path = target === STDIN || target === CLIPBOARD ? `./${target}` : target;
    return planWriting(rows, options, { path }).run(() => descriptorSink(1, path, false));
  }
  if (isObject(target) && "getWriter" in target) return planWriting(rows, options).run(() => webSink(target));
  if (isObject(target) && "write" in target && "on" in target)
    return planWriting(rows, options).run(() => nodeSink(target));
  throw usageError("this is not a place to write to", "give a path or a writable stream first, and then the rows");
}

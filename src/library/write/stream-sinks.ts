// Wraps a program's streams as sinks. The streams are left open.
import { CsvuError, messageOf, usageError } from "../../core/diagnostics/index.js";
import type { ByteSink } from "../../io/output/byte-sink.js";

function streamError(cause: unknown): CsvuError {
  const hint = "keep the stream open until the writing ends";
  return new CsvuError(`cannot write to the stream: ${messageOf(cause)}`, { code: "io", hint, cause });
}

export function nodeSink(stream: NodeJS.WritableStream): ByteSink {
  let failure: CsvuError | undefined;
  let interrupt: ((error: CsvuError) => void) | undefined;
  const fail = (cause: unknown): void => {
    failure ??= streamError(cause);
    interrupt?.(failure);
  };
  const closed = (): void => fail(new Error("it was closed"));
  const release = (): void => {
    stream.off("close", closed);
    // A stream that has failed may still emit its error, which must not end the process.
    if (!failure) stream.off("error", fail);
  };
  stream.on("error", fail).on("close", closed);
  return {
    write: (data) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        interrupt = reject;
        stream.write(Buffer.from(data), (error) => (error ? fail(error) : resolve()));
      }),
    commit: async () => release(),
    abort: release,
  };
}

export function webSink(stream: WritableStream<Uint8Array>): ByteSink {
  if (stream.locked) throw usageError("the stream has a writer already", "release its lock first");
  const writer = stream.getWriter();
  return {
    write: (data) => writer.write(new Uint8Array(data)).catch((error: unknown) => Promise.reject(streamError(error))),
    commit: async () => writer.releaseLock(),
    abort: () => writer.releaseLock(),
  };
}

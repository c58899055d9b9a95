// `download`: streams rows as an HTTP response.
import { ReaderGone, type ByteSink } from "../../io/output/byte-sink.js";
import { zippedByName } from "../../io/output/open-sink.js";
import { TEXT, checkOptions } from "../option-checks.js";
import { contentDisposition, contentType } from "./download-headers.js";
import { planWriting } from "./job.js";
import type { DownloadOptions, Rows } from "./types.js";

/** `produce` starts at the first read, and each of its writes waits for the next one. */
function producedStream(
  produce: (sink: ByteSink) => Promise<void>,
  cancelling: AbortController,
): ReadableStream<Uint8Array> {
  const { signal } = cancelling;
  let started = false;
  let resume: (() => void) | undefined;
  const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
    const write = async (data: Uint8Array): Promise<void> => {
      if (!signal.aborted && data.length > 0) {
        await new Promise<void>((resolve) => {
          resume = resolve;
          controller.enqueue(new Uint8Array(data));
        });
      }
      if (signal.aborted) throw new ReaderGone();
    };
    produce({ write, commit: async () => undefined, abort: () => undefined }).then(
      () => signal.aborted || controller.close(),
      (error: unknown) => controller.error(error),
    );
  };
  return new ReadableStream(
    {
      pull(controller) {
        if (started) return resume?.();
        started = true;
        start(controller);
      },
      cancel() {
        cancelling.abort();
        resume?.();
      },
    },
    { highWaterMark: 0 },
  );
}

/** A response that a browser saves as a file. Rows are taken as its body is read; `escapeFormulas` is on by default. */
export function download(rows: Rows, options: DownloadOptions = {}): Response {
  checkOptions({ filename: TEXT }, options ?? {});
  const name = options?.filename || "download.csv";
  const cancelling = new AbortController();
  const defaults = { escapeFormulas: true };
  const job = planWriting(rows, options, { name, own: ["filename"], defaults, signal: cancelling.signal });
  const body = producedStream(async (sink) => {
    const zipped = await zippedByName(name, sink);
    await job
      .run(() => zipped)
      .catch((error: unknown) => {
        zipped.abort();
        throw error;
      });
  }, cancelling);
  const headers = { "Content-Type": contentType(name, job), "Content-Disposition": contentDisposition(name) };
  return new Response(body, { headers });
}

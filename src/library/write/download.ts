import { ReaderGone, type ByteSink } from "../../io/output/byte-sink.js";
import { zippedByName } from "../../io/output/open-sink.js";
import { TEXT, checkShapes } from "../shapes.js";
import { contentDisposition, contentType } from "./download-headers.js";
import { planWriting } from "./job.js";
import type { DownloadOptions, Rows } from "./types.js";

/** `produce` starts at the first read, and each of its writes waits for the next one. */
function producedStream(produce: (sink: ByteSink) => Promise<void>, onCancel: () => void): ReadableStream<Uint8Array> {
  let started = false;
  let cancelled = false;
  let resume: (() => void) | undefined;
  const start = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
    const write = async (data: Uint8Array): Promise<void> => {
      if (!cancelled && data.length > 0) {
        await new Promise<void>((resolve) => {
          resume = resolve;
          controller.enqueue(new Uint8Array(data));
        });
      }
      if (cancelled) throw new ReaderGone();
    };
    produce({ write, commit: async () => undefined, abort: () => undefined }).then(
      () => cancelled || controller.close(),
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
        cancelled = true;
        onCancel();
        resume?.();
      },
    },
    { highWaterMark: 0 },
  );
}

/** A response that a browser saves as a file. Rows are taken as its body is read; `escapeFormulas` is on by default. */
export function download(rows: Rows, options: DownloadOptions = {}): Response {
  checkShapes({ filename: TEXT }, options ?? {});
  const name = options?.filename || "download.csv";
  let cancelled = false;
  const defaults = { escapeFormulas: true };
  const job = planWriting(rows, options, { name, own: ["filename"], defaults, isUnwanted: () => cancelled });
  const body = producedStream(
    async (sink) => {
      const zipped = await zippedByName(name, sink);
      await job.run(() => zipped);
    },
    () => (cancelled = true),
  );
  const headers = { "Content-Type": contentType(name, job), "Content-Disposition": contentDisposition(name) };
  return new Response(body, { headers });
}

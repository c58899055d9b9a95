import { availableParallelism } from "node:os";
import type { Progress } from "../table/index.js";
import { EngineRunner } from "./engines/runner.js";
import { mapInOrder } from "./in-order.js";
import type { PdfContext, PdfJob, PdfSource } from "./job.js";
import { JoinedPdf } from "./joined.js";

export async function compileAll<Source extends PdfSource>(context: PdfContext, job: PdfJob<Source>): Promise<void> {
  const progress: Progress = await context.startProgress(job.count, "documents");
  const runner = new EngineRunner(job);
  context.atEnd(() => runner.close());
  const joined = job.joined && (await JoinedPdf.create(job.duplex));
  const compile = async (source: Source) => ({ source, pdf: await runner.compile(source) });
  for await (const { source, pdf } of mapInOrder(job.sources, context.threads ?? availableParallelism(), compile)) {
    await job.each?.(pdf, source);
    await joined?.add(pdf, source.place);
    progress.advance();
  }
  if (joined && !joined.isEmpty) await job.joined!(await joined.save());
  progress.end();
}

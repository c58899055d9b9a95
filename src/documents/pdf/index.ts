// Turns documents into PDFs. The code that does so is loaded on first use.
import type { PdfContext, PdfJob, PdfSource } from "./job.js";

export type { PdfContext, PdfJob, PdfKind, PdfSettings, PdfSource } from "./job.js";
export { engineOptions, pdfOptions } from "./options.js";

export function isPdfPath(path: string | undefined): boolean {
  return path !== undefined && /\.pdf$/i.test(path);
}

/** Compiles documents, several at once, and hands over the results in order. */
export async function makePdfs<Source extends PdfSource>(context: PdfContext, job: PdfJob<Source>): Promise<void> {
  return (await import("./compile.js")).compileAll(context, job);
}

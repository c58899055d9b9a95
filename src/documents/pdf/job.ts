// The types that describe a set of documents to turn into PDFs.
import type { Place } from "../../core/diagnostics/index.js";
import type { Context } from "../../core/table/index.js";

export type PdfKind = "latex" | "typst" | "html" | "markdown" | "docx" | "odt" | "text";

export type PdfContext = Pick<Context<unknown>, "threads" | "startProgress" | "atEnd">;

export interface PdfSettings {
  readonly kind: PdfKind;
  /** The folder of the files that a document refers to, such as a logo. */
  readonly folder: string;
  readonly pdfEngine?: string | undefined;
  /** The time limit for one document, in seconds. */
  readonly timeout: number;
  readonly paper?: "a4" | "letter" | undefined;
  readonly duplex?: boolean | undefined;
}

export interface PdfSource {
  readonly content: string | Uint8Array;
  /** The input line that an error is reported at. It must outlive its batch, so it cannot be a `Row`. */
  readonly place: Place;
}

export interface PdfJob<Source extends PdfSource> extends PdfSettings {
  readonly sources: Iterable<Source> | AsyncIterable<Source>;
  readonly count: number;
  /** Gets each document as a PDF of its own, in order. */
  readonly each?: ((pdf: Uint8Array, source: Source) => Promise<void>) | undefined;
  /** Gets all documents as one PDF, which is a blank page if there were none. */
  readonly joined?: ((pdf: Uint8Array) => Promise<void> | void) | undefined;
}

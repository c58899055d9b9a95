import type { PDFDocument } from "pdf-lib";
import { errorAt, messageOf, type Place } from "../table/index.js";

/** Adds a blank page after an odd one, so that the next document starts on a sheet of its own. */
export function padToEven(pdf: PDFDocument): void {
  const count = pdf.getPageCount();
  if (count % 2 === 0) return;
  const { width, height } = pdf.getPage(count - 1).getSize();
  pdf.addPage([width, height]);
}

/** The pages of several PDFs in one. */
export class JoinedPdf {
  private readonly parts: number[] = [];

  private constructor(
    private readonly load: (bytes: Uint8Array) => Promise<PDFDocument>,
    private readonly whole: PDFDocument,
    private readonly duplex: boolean,
  ) {}

  static async create(duplex = false): Promise<JoinedPdf> {
    const { PDFDocument } = await import("pdf-lib");
    return new JoinedPdf((bytes) => PDFDocument.load(bytes), await PDFDocument.create(), duplex);
  }

  get isEmpty(): boolean {
    return this.parts.length === 0;
  }

  async add(bytes: Uint8Array, place: Place): Promise<void> {
    try {
      const part = await this.load(bytes);
      for (const page of await this.whole.copyPages(part, part.getPageIndices())) this.whole.addPage(page);
      this.parts.push(part.getPageCount());
    } catch (error) {
      throw errorAt(place, `cannot join this document's PDF: ${messageOf(error)}`, {
        hint: "write single files with --output-dir",
        cause: error,
      });
    }
    if (this.duplex) padToEven(this.whole);
  }

  save(): Promise<Uint8Array> {
    return this.whole.save();
  }
}

// Draws labels onto as many sheets as they need.
import type { PDFDocument, PDFFont, PDFName, PDFPage } from "pdf-lib";
import { errorAt, type Place } from "../../core/diagnostics/index.js";
import type { Typeface } from "../pdf/fonts.js";
import { fitText } from "./fit.js";
import { declareAsOpenType } from "./open-type.js";
import { PADDING, type Sheet } from "./sheet.js";

type PdfLib = typeof import("pdf-lib");

interface LabelSettings {
  readonly sheet: Sheet;
  readonly face: Typeface;
  readonly fontSize: number;
  readonly skip: number;
  readonly outline: boolean;
}

/** The PDF is built in memory, which would run out if, say, a phone number were read as the number of copies. */
export const MAX_LABELS = 500_000;

export class LabelPdf {
  /** Labels so far, the skipped ones included. */
  private used: number;
  private readonly pages: { readonly page: PDFPage; readonly fontName: PDFName }[] = [];

  private constructor(
    private readonly lib: PdfLib,
    private readonly document: PDFDocument,
    private readonly font: PDFFont,
    private readonly settings: LabelSettings,
  ) {
    this.used = settings.skip;
  }

  static async create(settings: LabelSettings): Promise<LabelPdf> {
    const lib = await import("pdf-lib");
    const document = await lib.PDFDocument.create({ updateMetadata: false });
    // A print dialog's "fit to page" would move the text off the labels.
    document.catalog.getOrCreateViewerPreferences().setPrintScaling(lib.PrintScaling.None);
    return new LabelPdf(lib, document, await settings.face.embedIn(document), settings);
  }

  get isEmpty(): boolean {
    return this.used === this.settings.skip;
  }

  add(text: string, copies: number, place: Place): void {
    if (this.used + copies > MAX_LABELS) {
      throw errorAt(place, `more than ${MAX_LABELS} labels`, { hint: "check --copies, or print the table in parts" });
    }
    const { lib } = this;
    const { sheet, face, fontSize } = this.settings;
    const { lines, size } = fitText(text, place, face, sheet, fontSize);
    const lineHeight = size * (face.ascent + face.descent);
    const firstBaseline = (sheet.size[1] - lines.length * lineHeight) / 2 + size * face.ascent;
    const shown = lines.flatMap((line) => [lib.showText(this.font.encodeText(line)), lib.nextLine()]);

    for (const end = this.used + copies; this.used < end; this.used++) {
      const { page, fontName } = this.pageAt(Math.floor(this.used / sheet.corners.length));
      const [left, top] = sheet.corners[this.used % sheet.corners.length]!;
      page.pushOperators(
        lib.beginText(),
        lib.setFontAndSize(fontName, size),
        lib.setLineHeight(lineHeight),
        lib.moveText(left + PADDING, sheet.paper[1] - top - firstBaseline),
        ...shown,
        lib.endText(),
      );
    }
  }

  /** A PDF must have a page, so without labels it is one empty sheet. */
  async save(): Promise<Uint8Array> {
    this.pageAt(0);
    if (this.settings.face.hasPostScriptOutlines) await declareAsOpenType(this.font);
    return this.document.save();
  }

  private pageAt(index: number): (typeof this.pages)[number] {
    while (this.pages.length <= index) {
      const page = this.document.addPage([...this.settings.sheet.paper]);
      if (this.settings.outline) this.drawEdges(page);
      this.pages.push({ page, fontName: page.node.newFontDictionary("Font", this.font.ref) });
    }
    return this.pages[index]!;
  }

  private drawEdges(page: PDFPage): void {
    const { paper, size, corners } = this.settings.sheet;
    const [width, height] = size;
    const border = { borderWidth: 0.3, borderColor: this.lib.grayscale(0.5) };
    for (const [x, top] of corners) page.drawRectangle({ x, y: paper[1] - top - height, width, height, ...border });
  }
}

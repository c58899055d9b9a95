import type { PDFFont } from "pdf-lib";

/**
 * pdf-lib declares every font that it embeds whole as TrueType, though an .otf file has PostScript outlines. This
 * corrects that. Call it after the last text is drawn, which would embed the font again.
 */
export async function declareAsOpenType(font: PDFFont): Promise<void> {
  const { PDFArray, PDFDict, PDFName, PDFStream } = await import("pdf-lib");
  await font.embed();
  const descendants = font.doc.context.lookup(font.ref, PDFDict).lookup(PDFName.of("DescendantFonts"), PDFArray);
  const glyphs = descendants.lookup(0, PDFDict);
  glyphs.set(PDFName.of("Subtype"), PDFName.of("CIDFontType0"));
  glyphs.delete(PDFName.of("CIDToGIDMap"));

  const descriptor = glyphs.lookup(PDFName.of("FontDescriptor"), PDFDict);
  const trueTypeFile = PDFName.of("FontFile2");
  descriptor.lookup(trueTypeFile, PDFStream).dict.set(PDFName.of("Subtype"), PDFName.of("OpenType"));
  descriptor.set(PDFName.of("FontFile3"), descriptor.get(trueTypeFile)!);
  descriptor.delete(trueTypeFile);
}

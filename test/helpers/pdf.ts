// Makes PDFs without a command around them, and reads them back with poppler.
import { execFileSync } from "node:child_process";
import { test } from "vitest";
import { findProgram } from "../../src/support/programs/programs.js";
import { makePdfs, type PdfKind } from "../../src/documents/pdf/index.js";

/** Declares a test that needs these programs. If any is missing, the test is skipped and its title names it. */
export function testWith(programs: readonly string[], title: string, body: () => Promise<void>) {
  const absent = programs.filter((program) => !findProgram(program));
  if (absent.length > 0) test.skip(`${title} (not installed: ${absent.join(", ")})`, body);
  else test(title, body, 180_000);
}

/** The text of each page. */
export function pagesOf(pdf: Uint8Array) {
  const text = execFileSync("pdftotext", ["-layout", "-", "-"], { input: pdf, encoding: "utf8" });
  return text
    .split("\f")
    .slice(0, -1)
    .map((page) => page.trim());
}

/** Compiles documents to PDF, as if they came from lines 2, 3, ... of d.csv. */
export async function compile(kind: PdfKind, contents: readonly (string | Uint8Array)[], settings: object = {}) {
  const undos: (() => void)[] = [];
  const result = { singles: [] as Uint8Array[], joined: new Uint8Array() as Uint8Array };
  const context = {
    threads: 2,
    startProgress: async () => ({ advance() {}, end() {} }),
    atEnd: (undo: () => void) => void undos.push(undo),
  };
  try {
    await makePdfs(context, {
      kind,
      folder: ".",
      timeout: 150,
      sources: contents.map((content, index) => ({ content, place: { file: "d.csv", line: index + 2 } })),
      count: contents.length,
      each: async (pdf) => void result.singles.push(pdf),
      joined: (pdf) => void (result.joined = pdf),
      ...settings,
    });
  } finally {
    for (const undo of undos) undo();
  }
  return result;
}

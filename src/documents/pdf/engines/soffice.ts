// The PDF engine for Word and OpenDocument files, which converts them with LibreOffice.
import { SOFFICE_ALTERNATIVES, conversionArgs } from "../../../support/programs/libreoffice.js";
import type { Engine } from "./engine.js";

export function soffice(extension: string): Engine {
  return {
    programs: ["soffice"],
    alternatives: SOFFICE_ALTERNATIVES,
    install: "LibreOffice (Debian: libreoffice-writer-nogui)",
    extension,
    args: (task) => conversionArgs("pdf", task),
    firstError: (printed) => /^Error: (.+)/m.exec(printed)?.[1],
  };
}

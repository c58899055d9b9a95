// The PDF engine for Word and OpenDocument files, which converts them with LibreOffice.
import { pathToFileURL } from "node:url";
import type { Engine } from "./engine.js";
import { macosPaths } from "./macos-paths.js";

export function soffice(extension: string): Engine {
  return {
    programs: ["soffice"],
    alternatives: ["libreoffice", "/snap/bin/libreoffice", ...macosPaths("LibreOffice", "soffice")],
    install: "LibreOffice (Debian: libreoffice-writer-nogui)",
    extension,
    args: ({ source, outFolder, profile }) => [
      // With a shared profile, a second soffice hands its work to the first and ends.
      `-env:UserInstallation=${pathToFileURL(profile).href}`,
      "--headless",
      "--norestore",
      "--convert-to",
      "pdf",
      "--outdir",
      outFolder,
      source,
    ],
    firstError: (printed) => /^Error: (.+)/m.exec(printed)?.[1],
  };
}

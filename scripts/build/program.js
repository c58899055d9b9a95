// Builds what bin/csvu.js runs: the program in chunks, and their compiled code.
import { mkdirSync } from "node:fs";
import { basename } from "node:path";
import { bundle } from "./bundle.js";
import { linkChunks } from "./link.js";
import { writePack } from "./pack.js";
import { warmUp } from "./warm-up.js";

/** The entry point comes first. */
async function splitProgram() {
  const { outputFiles } = await bundle({
    entryPoints: { start: "src/cli/entry.ts" },
    splitting: true,
    outdir: "dist",
    define: { "import.meta.url": "$linker.programPath" },
    write: false,
  });
  const isEntry = ({ path }) => basename(path) === "start.js";
  return outputFiles.toSorted((a, b) => isEntry(b) - isEntry(a));
}

export async function buildProgram() {
  mkdirSync("dist", { recursive: true });
  writePack(await linkChunks(await splitProgram()));
  warmUp();
}

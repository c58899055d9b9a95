import { rmSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "./bundle.js";

let imports = 0;

/** Runs a module that imports TypeScript by paths under `src/`, and returns its exports. */
export async function importSource(contents) {
  const outfile = resolve(`src/generated/imported-${process.pid}-${imports++}.mjs`);
  try {
    await bundle({ stdin: { contents, resolveDir: "src" }, outfile });
    return await import(pathToFileURL(outfile).href);
  } finally {
    rmSync(outfile, { force: true });
  }
}

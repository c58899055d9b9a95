// Builds what bin/csvu.js runs: the program in chunks, and their compiled code.
import { transform } from "esbuild";
import { mkdirSync } from "node:fs";
import { basename } from "node:path";
import { bundle } from "./bundle.js";
import { analyse, asFunction } from "./chunk.js";
import { writePack } from "./pack.js";
import { warmUp } from "./warm-up.js";

/** Scripts are read as Latin-1, which is quickest. esbuild escapes strings, but not regular expressions. */
function asAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Names stay, so that a stack trace can be read. */
async function compact(code) {
  const settings = { minifyWhitespace: true, lineLimit: 200, target: "node20" };
  return Buffer.from(asAscii((await transform(code, settings)).code));
}

/** By the path that imports them. The entry is the first. */
async function splitProgram() {
  const { outputFiles } = await bundle({
    entryPoints: { start: "src/cli/entry.ts" },
    splitting: true,
    outdir: "dist",
    define: { "import.meta.url": "$linker.programPath" },
    write: false,
  });
  const isEntry = ({ path }) => basename(path) === "start.js";
  const files = outputFiles.toSorted((a, b) => isEntry(b) - isEntry(a));
  return new Map(files.map(({ path, text }, id) => [`./${basename(path)}`, { id, ...analyse(text) }]));
}

export async function buildProgram() {
  const byPath = await splitProgram();
  const chunkAt = (path) => byPath.get(path);
  const chunks = [...byPath.values()];

  // The chunks that every run needs share the first script, since each script has a cost of its own.
  const core = new Set([chunks[0]]);
  for (const { imports } of core)
    for (const { source } of imports) if (chunkAt(source.value)) core.add(chunkAt(source.value));
  const sourceOf = (chunk) => {
    if (chunk.id === 0) return `({${[...core].map((member) => `${member.id}:${asFunction(member, chunkAt)}`)}})`;
    return core.has(chunk) ? "" : asFunction(chunk, chunkAt);
  };

  mkdirSync("dist", { recursive: true });
  writePack(await Promise.all(chunks.map(async (chunk) => ({ source: await compact(sourceOf(chunk)) }))));
  warmUp();
}

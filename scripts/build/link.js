// Turns esbuild's chunks into the scripts of the pack.
import { transform } from "esbuild";
import { basename } from "node:path";
import { analyse, asFunction } from "./chunk.js";
import { withLazyRegexes } from "./lazy-regexes.js";

/** Scripts are read as Latin-1, which is quickest. esbuild escapes strings, but not regular expressions. */
function asAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/**
 * Identifiers are kept, so that a stack trace can be read. So is esbuild's comment at the start of each module, in the
 * form that `bin/stack-traces.js` looks for.
 */
async function minify(code) {
  const marked = code.replace(/^\/\/ (\S+\.[cm]?[jt]s)$/gm, "//! $1");
  const settings = { minifyWhitespace: true, legalComments: "inline", lineLimit: 200, target: "node20" };
  return Buffer.from(asAscii((await transform(marked, settings)).code));
}

/** `files` are esbuild's output files, with the entry point first. Returns one script for each. */
export function linkChunks(files) {
  const byPath = new Map(
    files.map(({ path, text }, id) => [`./${basename(path)}`, { id, ...analyse(withLazyRegexes(text)) }]),
  );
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
  return Promise.all(chunks.map(async (chunk) => ({ source: await minify(sourceOf(chunk)) })));
}

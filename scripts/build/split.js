// Splits the program into the core, which every run loads, and the chunks behind each `await import()`.
import { readFile } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { bundle } from "./bundle.js";

const ENTRY = "src/cli/entry.ts";

/** Otherwise, importing one name from an `index.ts` would load every module that it exports with `export *`. */
const transparentIndexes = {
  name: "transparent-indexes",
  setup({ onResolve }) {
    onResolve({ filter: /^\..*\/index\.js$/ }, ({ path, resolveDir, importer }) =>
      importer.endsWith(".ts")
        ? { path: resolve(resolveDir, path.replace(/js$/, "ts")), sideEffects: false }
        : undefined,
    );
  },
};

/**
 * esbuild makes a chunk for each set of modules that have the same users, and linking dozens of them takes
 * milliseconds. When every lazy module imports the whole core, the core has one set of users.
 */
function importingCore(lazyModules) {
  return {
    name: "importing-core",
    setup({ onLoad }) {
      onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        if (!lazyModules.has(path)) return undefined;
        return { contents: `${await readFile(path, "utf8")}\nimport ${JSON.stringify(resolve(ENTRY))};`, loader: "ts" };
      });
    },
  };
}

function split(...plugins) {
  return bundle({
    entryPoints: { start: ENTRY },
    splitting: true,
    outdir: "dist",
    define: { "import.meta.url": "$linker.programPath" },
    write: false,
    metafile: true,
    plugins: [transparentIndexes, ...plugins],
  });
}

/** The targets of `await import()` that are outside the core. */
function lazyModules({ outputs }) {
  const core = new Set([outputs["dist/start.js"]]);
  for (const { imports } of core)
    for (const { path, kind, external } of imports)
      if (kind === "import-statement" && !external) core.add(outputs[path]);
  const inCore = new Set([...core].flatMap(({ inputs }) => Object.keys(inputs)));
  const entries = Object.values(outputs).flatMap(({ entryPoint }) => entryPoint ?? []);
  return new Set(entries.filter((path) => !inCore.has(path)).map((path) => resolve(path)));
}

/** Returns esbuild's output files, with the entry point first. */
export async function splitProgram() {
  const { metafile } = await split();
  const { outputFiles } = await split(importingCore(lazyModules(metafile)));
  const isEntry = ({ path }) => basename(path) === "start.js";
  return outputFiles.toSorted((a, b) => isEntry(b) - isEntry(a));
}

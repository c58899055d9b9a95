// The esbuild settings that all bundles for Node share.
import { build } from "esbuild";
import { manifest } from "./project.js";

/** Everyday runs need these, and to resolve and load a package takes longer than most commands. */
const BUNDLED = ["fastest-levenshtein", "acorn", "acorn-walk", "@duckdb/node-api"];

const EXTERNAL = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }).filter(
  (name) => !BUNDLED.includes(name),
);

/** Every other package loads when it is needed, through `import()`: only that can load an ES module on every Node. */
const lazyPackages = {
  name: "lazy-packages",
  setup({ onResolve }) {
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      if (!EXTERNAL.some((name) => path === name || path.startsWith(`${name}/`))) return undefined;
      return kind === "dynamic-import"
        ? { external: true }
        : { errors: [{ text: `Load ${path} with await import(), and its types with import type` }] };
    });
  },
};

/** The native part of DuckDB cannot be bundled, so the bundled JavaScript gets it from the installed package. */
const duckdbNative = {
  name: "duckdb-native",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[^.]/ }, ({ path, importer }) =>
      /@duckdb[\\/]node-api/.test(importer) ? { path, namespace: "duckdb-native" } : undefined,
    );
    onLoad({ filter: /^/, namespace: "duckdb-native" }, ({ path }) => ({
      contents: `module.exports = require("./require.ts").requireFromApi(${JSON.stringify(path)});`,
      resolveDir: "src/support/duckdb",
    }));
  },
};

export function bundle({ plugins = [], ...settings }) {
  return build({
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    plugins: [duckdbNative, lazyPackages, ...plugins],
    logLevel: "warning",
    ...settings,
  });
}

// The esbuild settings that all bundles for Node share.
import { build } from "esbuild";
import { manifest } from "./project.js";

/** Everyday runs need these, and resolving a package takes longer than running most commands. */
const BUNDLED = ["fastest-levenshtein", "acorn", "acorn-walk"];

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

export function bundle({ plugins = [], ...settings }) {
  return build({
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    plugins: [lazyPackages, ...plugins],
    logLevel: "warning",
    ...settings,
  });
}

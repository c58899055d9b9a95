import { build } from "esbuild";
import { manifest } from "./project.js";

/** Everyday runs need these, and finding a package takes longer than running most commands. */
const BUNDLED = ["yargs-parser", "fastest-levenshtein", "acorn", "acorn-walk"];

export function bundle(settings) {
  const packages = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
  const external = packages.filter((name) => !BUNDLED.includes(name));
  return build({
    bundle: true,
    platform: "node",
    format: "esm",
    target: "node20",
    external,
    logLevel: "warning",
    ...settings,
  });
}

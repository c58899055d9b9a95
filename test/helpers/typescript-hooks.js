// Module hooks with which Node imports the TypeScript source itself.
import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { fileURLToPath } from "node:url";
import { transform } from "esbuild";

// Vitest's own hook reports each import that reaches it, and fails the run if a report is under way when a file ends.
// So only packages and the test files themselves are passed on.
export function resolve(specifier, context, nextResolve) {
  if (isBuiltin(specifier)) return { url: specifier.replace(/^(node:)?/, "node:"), shortCircuit: true };
  if (/^(\.|file:).*\.[cm]?js$/.test(specifier)) {
    const { href } = new URL(specifier, context.parentURL);
    // An import names the `.js` file that a `.ts` file would compile to.
    const url = [href, href.replace(/js$/, "ts")].find((candidate) => existsSync(new URL(candidate)));
    if (url && !url.includes("/node_modules/")) return { url, shortCircuit: true };
  }
  return nextResolve(specifier, context);
}

export async function load(url, context, nextLoad) {
  if (!new URL(url).pathname.endsWith(".ts")) return nextLoad(url, context);
  const path = fileURLToPath(url);
  const { code } = await transform(readFileSync(path), {
    loader: "ts",
    target: "es2023",
    sourcefile: path,
    sourcemap: "inline",
    sourcesContent: false,
  });
  return { format: "module", source: code, shortCircuit: true };
}

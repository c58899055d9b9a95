// Builds what `import "csvu"` loads. Each `await import()` becomes a module of its own, which loads when it is needed.
import { bundle } from "./bundle.js";

export async function buildLibrary() {
  await bundle({ entryPoints: ["src/index.ts"], splitting: true, outdir: "dist", chunkNames: "library/[name]-[hash]" });
}

// Builds what `import "csvu"` loads. Each `await import()` becomes a module of its own, which loads when it is needed.
import { bundle } from "./bundle.js";

export async function buildLibrary() {
  const entryPoints = { index: "src/index.ts", worker: "src/library/worker/worker.ts" };
  await bundle({ entryPoints, splitting: true, outdir: "dist", chunkNames: "library/[name]-[hash]" });
}

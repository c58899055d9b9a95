// Bundles and runs the fuzzer: npm run fuzz -- [--seconds N] [--seed S] [--case N]
import { bundle } from "./build/bundle.js";

const outfile = "dist/fuzz.js";
await bundle({ entryPoints: ["test/fuzz/main.ts"], outfile, packages: "external", plugins: [] });
await import(`../${outfile}`);

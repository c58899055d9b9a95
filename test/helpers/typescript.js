// Vitest runs this before each test file, and the hooks last as long as the process.
import { register } from "node:module";

if (!globalThis.importsTypeScript) register("./typescript-hooks.js", import.meta.url);
globalThis.importsTypeScript = true;

// Builds the kernel, derives the catalog of commands from their declarations, and bundles program and library.
import { rmSync } from "node:fs";
import { buildCatalog } from "./build/catalog.js";
import { buildHtmlPage } from "./build/html-page.js";
import { buildKernel } from "./build/kernel.js";
import { buildLibrary } from "./build/library.js";
import { buildProgram } from "./build/program.js";
import { manifest, writeGenerated } from "./build/project.js";
import { buildTypes } from "./build/types.js";

await buildKernel();
await buildHtmlPage();
writeGenerated("version.ts", `export const VERSION: string = ${JSON.stringify(manifest.version)};`);
await buildCatalog();
rmSync("dist", { recursive: true, force: true });
await buildProgram();
await buildLibrary();
await buildTypes();

// The project's package.json, and the writer of generated source files.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";

export const manifest = JSON.parse(readFileSync("package.json", "utf8"));

export function writeGenerated(name, text) {
  mkdirSync("src/generated", { recursive: true });
  writeFileSync(`src/generated/${name}`, `// Written by the build.\n${text}\n`);
}

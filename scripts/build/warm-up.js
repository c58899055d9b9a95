// Runs an everyday job and saves the code that V8 compiled for it.
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { Script } from "node:vm";

const script = new Script(readFileSync("dist/cli.js", "latin1"), { filename: "dist/cli.js" });
process.argv.splice(2, 0, "select-fields", "-f", "a");
process.on("exit", () => writeFileSync("dist/cli.cache", script.createCachedData()));
script.runInThisContext()(createRequire(import.meta.url), (name) => import(name), resolve("bin/csvu.js"));

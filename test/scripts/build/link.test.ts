// Small programs are split and packed as csvu is, and then run by a copy of the real loader.
import { build } from "esbuild";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { linkChunks } from "../../../scripts/build/link.js";
import { packBytes } from "../../../scripts/build/pack.js";
import { ROOT, inFolder } from "../../helpers/csvu.js";

/** The program starts at `main.js`. */
async function pack(modules: Record<string, string>) {
  const { outputFiles } = await build({
    absWorkingDir: inFolder(modules),
    entryPoints: ["main.js"],
    bundle: true,
    splitting: true,
    platform: "node",
    format: "esm",
    external: ["outside"],
    outdir: "dist",
    write: false,
  });
  const isEntry = ({ path }) => Number(path.endsWith("main.js"));
  return packBytes(await linkChunks(outputFiles.toSorted((a, b) => isEntry(b) - isEntry(a))));
}

function runPack(bytes: Buffer, env = {}) {
  cpSync(join(ROOT, "bin"), "bin", { recursive: true });
  mkdirSync("dist");
  writeFileSync("dist/cli.pack", bytes);
  return spawnSync(process.execPath, ["bin/csvu.js"], { encoding: "utf8", env });
}

async function printedBy(modules: Record<string, string>, env = {}) {
  const { status, stdout, stderr } = runPack(await pack(modules), env);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout.trimEnd().split("\n");
}

test("a shared module runs once, and a dynamic import runs only when it is reached", async () => {
  const printed = await printedBy({
    "shared.js": 'console.log("shared"); export const token = {};',
    "lazy.js": 'import { token } from "./shared.js"; console.log("lazy"); export default () => token;',
    "unused.js": 'console.log("unused");',
    "main.js": `import { token } from "./shared.js";
      if (process.argv[2]) import("./unused.js");
      Promise.all([import("./lazy.js"), import("./lazy.js")]).then(([a, b]) => console.log(a === b, a.default() === token));
      console.log("main");`,
  });
  expect(printed).toEqual(["shared", "main", "lazy", "true true"]);
});

test("Node's modules and packages outside the pack can be imported", async () => {
  const printed = await printedBy({
    "node_modules/outside/package.json": '{ "type": "module", "exports": "./index.js" }',
    "node_modules/outside/index.js": 'export const name = "outside";',
    "main.js": `import path, { basename } from "node:path";
      import * as util from "node:util";
      import { createRequire } from "node:module";
      console.log(basename("a/b"), path.extname("a.csv"), util.format("%d", 1), createRequire("")("node:path") === path);
      Promise.all([import("node:path"), import("outside")]).then(([{ extname }, { name }]) => console.log(extname("a.b"), name));`,
  });
  expect(printed).toEqual(["b .csv 1 true", ".b outside"]);
});

test.each([
  ["count = 5", "5 5"],
  ["count += 2", "3 3"],
  ["count++", "1 2"],
  ["--count", "0 0"],
  ["[count] = [7]", "7 7"],
  ["({ count } = { count: 8 }).count", "8 8"],
])("every importer sees an exported variable after %s", async (change, expected) => {
  const printed = await printedBy({
    "state.js": `export let count = 1; export const change = () => String(${change});`,
    "early.js": 'import { count } from "./state.js"; export const read = () => count;',
    "late.js": 'import { count } from "./state.js"; export const read = () => count;',
    "main.js": `import { change, count } from "./state.js";
      import("./early.js").then(async (early) => {
        const result = change();
        const late = await import("./late.js");
        for (const seen of [count, early.read(), late.read()]) console.log(result, seen);
      });`,
  });
  expect(printed).toEqual([expected, expected, expected]);
});

test("text outside ASCII survives in strings and regular expressions", async () => {
  expect(await printedBy({ "main.js": 'console.log("é大😀".replace(/[大😀]/gu, "ü"));' })).toEqual(["éüü"]);
});

test("a top-level regular expression is made once, when it is first used", async () => {
  const printed = await printedBy({
    "main.js": `const made = (source) => (console.log("made", source), source);
      const UNUSED = new RegExp(made("u")), A = new RegExp(made("a"), "g"), B = new RegExp(A.source + "b");
      const SHORT = /s/;
      let changed = /c/;
      if (process.argv[2]) UNUSED.test("");
      console.log("start");
      A.lastIndex = 1;
      changed = /d/;
      console.log(A.exec("aa").index, A.lastIndex, B.source, { SHORT }.SHORT.source, changed.source);`,
  });
  expect(printed).toEqual(["start", "made a", "1 2 ab s d"]);
});

test("a dynamic import of a module that throws is rejected", async () => {
  const printed = await printedBy({
    "broken.js": 'throw new Error("broken");',
    "main.js": 'import("./broken.js").catch(({ message }) => console.log(message));',
  });
  expect(printed).toEqual(["broken"]);
});

test("with CSVU_DEBUG, each frame names its module, even among several in one chunk", async () => {
  const modules = {
    "inner.js": 'export function inner() { return new Error("here").stack; }',
    "outer.js": 'import { inner } from "./inner.js"; export function outer() { return inner(); }',
    "main.js": 'import("./outer.js").then(function first({ outer }) { console.log(outer()); });',
  };
  expect(await printedBy(modules, { CSVU_DEBUG: "1" })).toEqual([
    "Error: here",
    "    at inner (inner.js)",
    "    at outer (outer.js)",
    "    at first (main.js)",
  ]);
});

test("the build refuses to pass a changing variable on through a dynamic import", async () => {
  const modules = {
    "state.js": "export let count = 1; export const change = () => count++;",
    "main.js": 'import { change } from "./state.js"; change(); import("./state.js").then(console.log);',
  };
  await expect(pack(modules)).rejects.toThrow("count changes, so its module needs a static import");
});

test("the loader refuses a truncated pack", async () => {
  const bytes = await pack({ "main.js": 'console.log("ran");' });
  const { status, stdout, stderr } = runPack(bytes.subarray(0, -5));
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toContain("csvu is damaged; install it again");
});

// Builds what bin/csvu.js runs: the whole program as one function, and its compiled code.
import { parse } from "acorn";
import { simple } from "acorn-walk";
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { bundle } from "./bundle.js";

function withImportsOutside(code) {
  const starts = [];
  simple(parse(code, { ecmaVersion: "latest" }), { ImportExpression: ({ start }) => starts.push(start) });
  return starts
    .sort((a, b) => b - a)
    .reduce((text, start) => `${text.slice(0, start)}importOutside${text.slice(start + "import".length)}`, code);
}

/** The bundle is read as Latin-1, which is quickest. esbuild escapes strings, but not regular expressions. */
function asAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export async function buildProgram() {
  const { outputFiles } = await bundle({
    entryPoints: ["src/cli/entry.ts"],
    format: "cjs",
    // Only `createRequire` may use it, and that takes a path as well.
    define: { "import.meta.url": "programPath" },
    minifyWhitespace: true,
    lineLimit: 200,
    write: false,
  });
  const code = asAscii(withImportsOutside(outputFiles[0].text));
  mkdirSync("dist", { recursive: true });
  writeFileSync("dist/cli.js", `(function (require, importOutside, programPath) {${code}})`);
  execFileSync(process.execPath, ["scripts/build/warm-up.js"], { input: "a,b\n1,2\n3,4\n" });
}

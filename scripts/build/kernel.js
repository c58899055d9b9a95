import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { manifest, writeGenerated } from "./project.js";

const FOLDER = "src/core/kernel/assembly";
const OUTPUT = "src/generated/kernel.ts";
const FLAGS = "-O3 --runtime stub --enable simd --importMemory --noAssert --use abort=".split(" ");

/** Compiles the AssemblyScript into a module that holds the WebAssembly, so that no file has to be found at run time. */
export async function buildKernel() {
  const sources = readdirSync(FOLDER).map((name) => readFileSync(`${FOLDER}/${name}`, "utf8"));
  const digest = createHash("sha256")
    .update(JSON.stringify([sources, FLAGS, manifest.devDependencies.assemblyscript]))
    .digest("hex");
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, "utf8").includes(digest)) return;

  const { main } = await import("assemblyscript/asc");
  let binary;
  const writeFile = (_, contents) => void (binary = contents);
  const { error } = await main([`${FOLDER}/index.ts`, ...FLAGS, "-o", "kernel.wasm"], {
    writeFile,
    stderr: process.stderr,
  });
  if (error) throw error;
  writeGenerated(
    "kernel.ts",
    `// ${digest}\nexport const KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";`,
  );
}

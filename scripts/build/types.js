// Rolls the library's declarations into one file, and describes them in a report.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const FOLDER = resolve(".cache/types");
const ROLLED_UP = join(FOLDER, "index.d.ts");
const DECLARATIONS = join(FOLDER, "declarations");
const SETTINGS = ["package-lock.json", "tsconfig.json", "scripts/build/types.js"];
export const BUILT_REPORT = join(FOLDER, "csvu.api.md");

/** Runs `step` unless it last succeeded on the same TypeScript files in `folder`, with the same tools and settings. */
async function ifChanged(folder, step) {
  const sources = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".ts"));
  const hash = createHash("sha256");
  for (const path of [...sources.sort().map((path) => join(folder, path)), ...SETTINGS])
    hash.update(`${path}\0`).update(readFileSync(path));
  const digest = hash.digest("hex");
  const stamp = join(FOLDER, `${step.name}.digest`);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  rmSync(stamp, { force: true });
  await step();
  writeFileSync(stamp, digest);
}

/** Finding type errors is left to `npm run typecheck`, which takes far longer. */
async function emitDeclarations() {
  const { default: ts } = await import("typescript");
  const { options } = ts.convertCompilerOptionsFromJson(JSON.parse(readFileSync("tsconfig.json")).compilerOptions, ".");
  const settings = { noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, stripInternal: true };
  const places = { rootDir: "src", outDir: DECLARATIONS };
  const program = ts.createProgram(["src/index.ts"], { ...options, ...settings, ...places });
  rmSync(DECLARATIONS, { recursive: true, force: true });
  const { diagnostics } = program.emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

async function rollUp() {
  const { Extractor, ExtractorConfig } = await import("@microsoft/api-extractor");
  const entry = join(DECLARATIONS, "index.d.ts");
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve("package.json"),
    configObject: {
      projectFolder: resolve("."),
      mainEntryPointFilePath: entry,
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          compilerOptions: { module: "nodenext", lib: ["es2023"], types: ["node"], strict: true, skipLibCheck: true },
          files: [entry],
        },
      },
      dtsRollup: { enabled: true, untrimmedFilePath: ROLLED_UP },
      // A type that an export mentions is as permanent as the export, so the report has those too.
      apiReport: {
        enabled: true,
        reportFileName: "csvu",
        reportFolder: FOLDER,
        reportTempFolder: DECLARATIONS,
        includeForgottenExports: true,
      },
      messages: { compilerMessageReporting: { default: { logLevel: "error" } } },
    },
  });
  const messageCallback = (message) => void (message.handled = message.logLevel !== "error");
  if (!Extractor.invoke(config, { localBuild: true, messageCallback }).succeeded)
    throw new Error("The library's types cannot be rolled up");
}

export async function buildTypes() {
  await ifChanged("src", emitDeclarations);
  await ifChanged(DECLARATIONS, rollUp);
  copyFileSync(ROLLED_UP, "dist/index.d.ts");
}

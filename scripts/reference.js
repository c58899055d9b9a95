// Writes docs/commands/, docs/functions.md, docs/from-other-tools.md and the man page from the source. With --check it
// only compares them.
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { loadDeclarations } from "./build/catalog.js";
import { importSource } from "./build/import-source.js";
import { manPage } from "./reference/man-page.js";
import { functionsPage, markdownPages } from "./reference/markdown.js";
import { OTHER_TOOLS_PAGE, otherToolsPage } from "./reference/other-tools.js";

const FOLDER = "docs/commands";

const describe = await importSource('export * from "./cli/describe.ts";');
const { SECTIONS } = await importSource('export * from "./cli/other-tools/table.ts";');
const groups = describe.byGroup(await loadDeclarations());
const wanted = new Map([
  ...Object.entries(markdownPages(groups, describe)).map(([name, text]) => [`${FOLDER}/${name}`, text]),
  ["docs/functions.md", functionsPage(await importSource('export * from "./engines/expr/functions/index.ts";'))],
  [OTHER_TOOLS_PAGE, await otherToolsPage(SECTIONS)],
  ["man/csvu.1", manPage(groups, describe)],
]);

const present = existsSync(FOLDER) ? readdirSync(FOLDER).map((name) => `${FOLDER}/${name}`) : [];
const stale = [...new Set([...wanted.keys(), ...present])].filter(
  (path) => !existsSync(path) || readFileSync(path, "utf8") !== wanted.get(path),
);
if (process.argv.includes("--check")) {
  for (const path of stale) console.error(`${path} is not current; run npm run reference`);
  process.exitCode = stale.length > 0 ? 1 : 0;
} else {
  for (const path of stale) {
    mkdirSync(dirname(path), { recursive: true });
    if (wanted.has(path)) writeFileSync(path, wanted.get(path));
    else rmSync(path);
  }
}

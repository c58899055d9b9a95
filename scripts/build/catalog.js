// Generates the list of commands from their declarations.
import { readdirSync } from "node:fs";
import { importSource } from "./import-source.js";
import { buildOptionTypes } from "./option-types.js";
import { writeGenerated } from "./project.js";
import { buildSteps } from "./steps.js";

/**
 * Every command's declaration, with its group and its path under `src`, without the extension. The commands that work on
 * the program itself are in `cli/program`, where they may use the catalog and the process.
 */
export async function loadDeclarations() {
  const folders = [...readdirSync("src/commands").map((group) => `commands/${group}`), "cli/program"];
  const paths = folders.flatMap((folder) =>
    readdirSync(`src/${folder}`).map((file) => `${folder}/${file.replace(/\.ts$/, "")}`),
  );
  const loaded = await importSource(
    paths.map((path, index) => `export { default as c${index} } from "./${path}.ts";`).join("\n"),
  );
  return paths
    .map((path, index) => ({ path, group: path.split("/")[1], command: loaded[`c${index}`] }))
    .sort((a, b) => (a.command.name < b.command.name ? -1 : 1));
}

export async function buildCatalog() {
  // A command that lists the others imports the catalog, which must exist before that command can be loaded.
  writeGenerated("commands.ts", "export const COMMANDS = [];");
  const declarations = await loadDeclarations();
  buildSteps(declarations);
  await buildOptionTypes();
  const entries = declarations.map(({ path, group, command: { name, aliases = [], summary } }) => {
    const facts = JSON.stringify({ name, aliases, summary, group }).slice(0, -1);
    return `  ${facts}, load: () => import("../${path}.js") },`;
  });
  writeGenerated("commands.ts", `export const COMMANDS = [\n${entries.join("\n")}\n] as const;`);
}

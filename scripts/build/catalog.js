import { readdirSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "./bundle.js";
import { writeGenerated } from "./project.js";

/** Every command's declaration, with its group and its path under `src/commands`, less the extension. */
export async function loadDeclarations() {
  const paths = readdirSync("src/commands").flatMap((group) =>
    readdirSync(`src/commands/${group}`).map((file) => `${group}/${file.replace(/\.ts$/, "")}`),
  );
  const contents = paths.map((path, index) => `export { default as c${index} } from "./${path}.ts";`).join("\n");
  const outfile = resolve(`src/generated/declarations-${process.pid}.mjs`);
  try {
    await bundle({ stdin: { contents, resolveDir: "src/commands" }, outfile });
    const loaded = await import(pathToFileURL(outfile).href);
    return paths
      .map((path, index) => ({ path, group: path.split("/")[0], command: loaded[`c${index}`] }))
      .sort((a, b) => (a.command.name < b.command.name ? -1 : 1));
  } finally {
    rmSync(outfile, { force: true });
  }
}

export async function buildCatalog() {
  // A command that lists the others imports the catalog, which must exist before that command can be loaded.
  writeGenerated("commands.ts", "export const COMMANDS = [];");
  const entries = (await loadDeclarations()).map(({ path, group, command: { name, aliases = [], summary } }) => {
    const facts = JSON.stringify({ name, aliases, summary, group }).slice(0, -1);
    return `  ${facts}, load: () => import("../commands/${path}.js") },`;
  });
  writeGenerated("commands.ts", `export const COMMANDS = [\n${entries.join("\n")}\n] as const;`);
}

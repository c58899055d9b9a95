// Installs csvu in temporary folders, globally and as a dependency, and uses it there. The package comes from a tarball
// of the present build, or with --git from the last commit.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { checkContents, checkDependencies, checkNeedsNoBuild } from "./check-package/contents.js";
import { npm } from "./check-package/run.js";
import { checkCommands, checkLibrary } from "./check-package/uses.js";

const { git } = parseArgs({ options: { git: { type: "boolean" } } }).values;
const scratch = mkdtempSync(join(tmpdir(), "csvu-package-"));

function newFolder(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  return folder;
}

function pack() {
  const listing = npm(["pack", "--json", "--pack-destination", scratch], { env: { CSVU_SKIP_PREPARE: "1" } });
  const [{ filename, files }] = JSON.parse(listing);
  checkContents(files.map(({ path }) => path));
  return join(scratch, filename);
}

function install(cwd, words) {
  npm(["install", "--prefix", cwd, ...words, ...(git ? ["--install-links"] : [])], { cwd });
}

function checkGlobal(source) {
  const prefix = newFolder("global");
  install(prefix, ["--global", source]);
  checkCommands(join(prefix, "bin/csvu"), newFolder("work"), { hasDuckdb: true });
  assert.ok(existsSync(join(prefix, "share/man/man1/csvu.1")), "the man page is not installed");
  console.log("ok: installed globally");
}

function checkAsDependency(source) {
  const project = newFolder("project");
  writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
  install(project, ["--omit=optional", source]);
  checkNeedsNoBuild(project);
  checkCommands(join(project, "node_modules/.bin/csvu"), project, { hasDuckdb: false });
  checkLibrary(project);
  console.log("ok: installed as a dependency, without optional packages");
}

try {
  await checkDependencies();
  const source = git ? `git+${pathToFileURL(".").href}` : pack();
  checkGlobal(source);
  checkAsDependency(source);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

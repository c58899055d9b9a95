// Installs csvu in temporary folders, globally and as a dependency, and uses it there. The package comes from a tarball
// of the present build, or with --git from the last commit. Each --node FOLDER is the `bin` folder of another release of
// Node, which also installs and runs the package.
import assert from "node:assert/strict";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { checkContents, checkDependencies, checkNeedsNoBuild } from "./check-package/contents.js";
import { npm, run, withPath } from "./check-package/run.js";
import { checkCommands, checkLibrary } from "./check-package/uses.js";

const options = { git: { type: "boolean" }, node: { type: "string", multiple: true } };
const { git, node: otherNodes = [] } = parseArgs({ options }).values;
const scratch = mkdtempSync(join(tmpdir(), "csvu-package-"));

function newFolder(name) {
  return mkdtempSync(join(scratch, `${name}-`));
}

function pack(url) {
  const words = ["pack", "--json", "--pack-destination", scratch];
  const listing = url ? npm([...words, url]) : npm(words, { env: { CSVU_SKIP_PREPARE: "1" } });
  const [{ filename, files }] = JSON.parse(listing);
  checkContents(files.map(({ path }) => path));
  return join(scratch, filename);
}

function install(cwd, words) {
  npm(["install", "--prefix", cwd, ...words], { cwd });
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

function checkOnOtherNode(source, bin) {
  withPath(`${bin}${delimiter}${process.env.PATH}`, () => {
    const release = run("node", ["--version"]).trim();
    assert.notEqual(release, process.version, `${bin} does not hold another release of Node`);
    const prefix = newFolder("global");
    install(prefix, ["--global", "--engine-strict", source]);
    checkCommands(join(prefix, "bin/csvu"), newFolder("work"), { hasDuckdb: true });
    console.log(`ok: built on Node ${process.version}, installed and run on ${release}`);
  });
}

try {
  await checkDependencies();
  const url = git && `git+${pathToFileURL(".").href}`;
  const tarball = pack(url);
  checkGlobal(tarball);
  checkAsDependency(url ?? tarball);
  for (const bin of otherNodes) checkOnOtherNode(tarball, bin);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

import { existsSync, lstatSync, readlinkSync, realpathSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { CsvuError, counted, ioError } from "../../core/diagnostics/index.js";
import { defineCommand, option } from "../../core/table/index.js";
import { makeFolders } from "../../io/output/folders.js";
import { LEGACY_NAMES } from "../legacy/names.js";

/** Whether a link leads to this program, or to another copy of it, which may be gone. */
function isOurLink(path: string, program: string): boolean {
  if (/^csvu(\.js)?$/.test(basename(readlinkSync(path)))) return true;
  return existsSync(path) && realpathSync(path) === realpathSync(program);
}

function refuseExistingFiles(paths: readonly string[], program: string, overwrite: boolean): void {
  const existing = paths.filter((path) => {
    const found = lstatSync(path, { throwIfNoEntry: false });
    if (found?.isDirectory())
      throw new CsvuError("a folder is in the way", { code: "conflict", file: path, hint: "move it" });
    return found && !(found.isSymbolicLink() && isOurLink(path, program));
  });
  if (overwrite || existing.length === 0) return;
  const more = existing.length > 1 ? ` (and ${counted(existing.length - 1, "other")})` : "";
  throw new CsvuError(`another file is in the way${more}`, {
    code: "conflict",
    file: existing[0],
    hint: "add -O to replace it, or choose another folder",
  });
}

/** Uses a rename, so that a script that runs meanwhile always finds the name. */
function placeLink(path: string, program: string): void {
  const staged = `${path}.${process.pid}.tmp`;
  symlinkSync(program, staged);
  try {
    renameSync(staged, path);
  } finally {
    rmSync(staged, { force: true });
  }
}

export default defineCommand({
  name: "link",
  summary: "Install the command names of App::CSVUtils",
  description:
    "Makes DIR, and in it symbolic links to csvu named csv-grep, csv-sort-rows, csv2tsv and so on. " +
    "Under such a name csvu takes the old options and gives the old results. It is safe to run again.",
  args: [{ name: "DIR", complete: "folder" }],
  inputs: [],
  options: {
    overwrite: option.flag({ short: "O", help: "Replace other files that have these names" }),
    dryRun: option.flag({ help: "Make nothing, and print the paths of the links" }),
  },
  output: "text",
  examples: [{ title: "Put the old names in a folder for your PATH", args: ["bin"], output: [] }],
  start({ options, args, out }) {
    const folder = args[0]!;
    try {
      // The path that csvu was called by stays valid after an upgrade, which may move the real file.
      const program = resolve(process.argv[1]!);
      const paths = LEGACY_NAMES.map((name) => join(folder, name));
      refuseExistingFiles(paths, program, options.overwrite);
      if (options.dryRun) return { end: () => out.text(paths.map((path) => `${path}\n`).join("")) };
      makeFolders(folder);
      for (const path of paths) placeLink(path, program);
    } catch (error) {
      throw ioError(
        error,
        "make the links",
        folder,
        existsSync(folder) ? "name a folder that you may write to" : undefined,
      );
    }
    return {};
  },
});

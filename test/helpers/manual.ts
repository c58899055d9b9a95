// The pages of the manual, and a shell in which their examples run.
import { cpSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { BIN, ROOT, inFolder, start } from "./csvu.js";

/** The pages in these folders, as paths from the project's root. */
export function pagesIn(...folders: string[]) {
  return folders
    .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => join(folder, name)))
    .filter((path) => path.endsWith(".md"));
}

export function pageText(page: string) {
  return readFileSync(join(ROOT, page), "utf8");
}

/** The text of each of a page's fenced blocks in this language. */
export function blocksOf(page: string, language: string) {
  return [...pageText(page).matchAll(/^```(\w+)\n(.*?)^```$/gms)]
    .filter(([, found]) => found === language)
    .map(([, , text]) => text);
}

/** Enters a folder with the sample files and `files`. The returned function runs a script there, with csvu on PATH. */
export function readerShell(files: Record<string, string> = {}) {
  const folder = inFolder(files);
  for (const copied of ["fixtures", "examples"]) cpSync(join(ROOT, copied), copied, { recursive: true });
  mkdirSync(".bin");
  symlinkSync(BIN, ".bin/csvu");
  const env = { ...process.env, PATH: `${folder}/.bin:${process.env.PATH}` };
  return (script: string, variables: Record<string, string> = {}) => {
    const { child, done } = start("bash", ["-o", "pipefail", "-c", script], { env: { ...env, ...variables } });
    child.stdin.end();
    return done;
  };
}

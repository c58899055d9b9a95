// Completes the paths of files and folders.
import { readdirSync, statSync } from "node:fs";

export type Environment = Readonly<Record<string, string | undefined>>;

/** Expands a leading `~/` or `$NAME/`, as the shell will. */
export function expandPath(path: string, env: Environment): string {
  return path.replace(/^(?:~|\$(\w+)|\$\{(\w+)\})(?=\/)/, (typed, plain?: string, braced?: string) => {
    return env[plain ?? braced ?? "HOME"] ?? typed;
  });
}

function leadsToFolder(link: string): boolean {
  try {
    return statSync(link).isDirectory();
  } catch {
    return false;
  }
}

/** The paths that start with `typed`. Folders end in a slash; hidden names appear only once the dot is typed. */
export function pathsFrom(typed: string, onlyFolders: boolean, env: Environment): string[] {
  const typedFolder = typed.slice(0, typed.lastIndexOf("/") + 1);
  const start = typed.slice(typedFolder.length);
  const folder = expandPath(typedFolder, env) || "./";
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const { name } = entry;
    if (!name.startsWith(start) || (start === "" && name.startsWith("."))) return [];
    if (entry.isDirectory() || (entry.isSymbolicLink() && leadsToFolder(folder + name)))
      return [`${typedFolder}${name}/`];
    return onlyFolders ? [] : [typedFolder + name];
  });
}

import { isAbsolute, relative, sep } from "node:path";

/** Whether `path` is inside `folder`. It compares only the paths, so resolve symbolic links first. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

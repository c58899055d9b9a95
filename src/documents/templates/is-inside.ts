import { isAbsolute, relative, sep } from "node:path";

/** By the paths alone: resolve their links first. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

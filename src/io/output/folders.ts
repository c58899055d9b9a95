import { existsSync, mkdirSync } from "node:fs";
import { dirname, resolve } from "node:path";

/** Adds each folder that it makes to `made`. Node's `recursive` reports a read-only file system as a missing folder. */
export function makeFolders(folder: string, made: string[] = []): void {
  if (existsSync(folder)) return;
  makeFolders(dirname(resolve(folder)), made);
  mkdirSync(folder);
  made.push(folder);
}

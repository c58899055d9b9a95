import { fileURLToPath } from "node:url";
import { messageOf, usageError } from "../core/diagnostics/index.js";

export function pathOfUrl(url: URL): string {
  try {
    return fileURLToPath(url);
  } catch (error) {
    throw usageError(`cannot use ${url.href} (${messageOf(error)})`, "give a path, or the file: URL of one");
  }
}

import { fstatSync, statSync } from "node:fs";
import { resolve } from "node:path";

/**
 * Equal for all names of one file or descriptor, through symbolic and hard links. A file that cannot be found is known
 * by its path, and whoever opens it reports the cause.
 */
export function fileIdentity(file: string | number): string {
  try {
    const { dev, ino } =
      typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return resolve(String(file));
  }
}

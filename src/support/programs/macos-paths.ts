import { homedir } from "node:os";
import { join } from "node:path";

/** The paths at which macOS keeps an application's program, which is not on PATH. */
export function macosPaths(application: string, program: string = application): string[] {
  return ["/", homedir()].map((top) => join(top, "Applications", `${application}.app`, "Contents", "MacOS", program));
}

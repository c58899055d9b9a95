import { quoted, usageError } from "../core/diagnostics/index.js";
import type { NameStyle } from "../generated/option-types.js";
import { restyledNames } from "../support/naming/case-styles.js";

/** Renames fields with a case style or a function. `option` is for the error message. */
export function renamed(
  names: readonly string[],
  how: NameStyle | ((name: string) => string),
  option: string,
): string[] {
  if (typeof how === "string") return restyledNames(names, how);
  return names.map((name) => {
    const result: unknown = how(name);
    if (typeof result === "string") return result;
    throw usageError(`${option} gave no name for ${quoted(name)}`, "return a string");
  });
}

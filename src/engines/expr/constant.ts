// A key or a comparison that looks at no cell would treat all rows alike.
import { full } from "acorn-walk";
import { quoted, usageError } from "../../core/diagnostics/index.js";
import { parseCode } from "./parse.js";
import { isPure } from "./purity.js";

/** The keys of sort(1), such as `2,2nr`, of which only some happen to be JavaScript. */
const FIELD_NUMBERS = /^\s*\d[\d,.a-zA-Z]*\s*$/;

function isConstant(source: string): boolean {
  if (FIELD_NUMBERS.test(source)) return true;
  if (!isPure(source)) return false;
  let readsCell = false;
  full(parseCode(source, "", false).program, (node) => {
    readsCell ||= node.type === "Identifier" && node.name.startsWith("$");
  });
  return !readsCell;
}

/** `instead` is the option that takes a field's name or number. */
export function refuseConstant(source: string | undefined, flag: string, instead: string): void {
  if (source === undefined || !isConstant(source)) return;
  const example = flag === "--by-code" ? "compare $a and $b in the code" : "write $name in the code";
  const hint = `give ${instead} a field's name or number, or ${example}`;
  throw usageError(`${flag} takes code, and ${quoted(source)} always gives the same value`, hint);
}

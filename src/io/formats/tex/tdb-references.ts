import { quoted } from "../../../core/diagnostics/index.js";
import { anyOf } from "../../../core/values/patterns.js";
import type { ReadSetup } from "../contract.js";
import { checkSize, parseError } from "../records/errors.js";

const MAX_DEPTH = 100;

/** Returns a function that replaces `\a` and `\a{}` in a tuple's values by its field `a`, wherever that field is. */
export function referenceFiller(
  setup: ReadSetup,
  indexes: ReadonlyMap<string, number>,
): (values: readonly (string | undefined)[], line: number) => string[] {
  const names = [...indexes.keys()];
  // Any other pair is matched too, so that the second backslash of `\\` starts nothing.
  const reference = new RegExp(`\\\\(?:(${anyOf(names)})(?![A-Za-z])(?:\\{\\})?|.)`, "gs");

  return (values, line) => {
    const cells: string[] = [];
    let bytes = 0;
    // Counted before the text is joined, since references can double it at each step.
    const counted = (text: string): string => {
      checkSize(setup, (bytes += Buffer.byteLength(text)), line);
      return text;
    };
    const fill = (index: number, depth: number): string => {
      if (cells[index] !== undefined) return cells[index];
      if (depth > MAX_DEPTH) {
        const message = `${quoted(names[index]!)} refers to itself, or through more than ${MAX_DEPTH} fields`;
        throw parseError(setup, line, message, "write one of the values out");
      }
      return (cells[index] = (values[index] ?? "").replace(reference, (text, name?: string) =>
        name === undefined ? text : counted(fill(indexes.get(name)!, depth + 1)),
      ));
    };
    return names.map((_, index) => fill(index, 0));
  };
}

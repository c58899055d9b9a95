// Cuts a cell into parts at a separator.
import { usageError } from "../../core/diagnostics/index.js";
import { userRegex } from "../../core/table/index.js";

/** Gives at least one part and at most `most`, each trimmed. The last holds the unsplit rest. */
export type Splitter = (text: string, most?: number) => string[];

function atText(separator: string): Splitter {
  return (text, most = Infinity) => {
    const parts: string[] = [];
    let start = 0;
    for (let at; parts.length < most - 1 && (at = text.indexOf(separator, start)) >= 0; start = at + separator.length) {
      parts.push(text.slice(start, at).trim());
    }
    parts.push(text.slice(start).trim());
    return parts;
  };
}

/** Not `String.split`, which drops the rest and makes parts of the pattern's groups. */
function atPattern(pattern: RegExp): Splitter {
  return (text, most = Infinity) => {
    const parts: string[] = [];
    let start = 0;
    for (const { 0: found, index } of text.matchAll(pattern)) {
      if (parts.length >= most - 1) break;
      if (found === "" && (index === start || index === text.length)) continue;
      parts.push(text.slice(start, index).trim());
      start = index + found.length;
    }
    parts.push(text.slice(start).trim());
    return parts;
  };
}

/** `separator` is the value of `--sep`. */
export function splitter(separator: string, isRegex = false): Splitter {
  if (separator === "") throw usageError("--sep is empty", "give the text that stands between the parts");
  return isRegex ? atPattern(userRegex("--sep", separator, "gu")) : atText(separator);
}

// Escapes values in a shell script.
import { CsvuError } from "../../core/diagnostics/index.js";
import { LINE_COMMENT, regionEscaper, type Opening, type Region } from "./regions.js";
import { asWord, unescapable } from "./slots.js";

function withoutNul(value: string): string {
  if (!value.includes("\0")) return value;
  throw new CsvuError("a value holds a NUL character, which a shell word cannot contain", {
    hint: "remove it from the cell",
  });
}

function inSingleQuotes(value: string): string {
  return withoutNul(value).replaceAll("'", "'\\''");
}

/** Where `$` expands, a `$` in the template would turn the value after it into a variable or a command. */
function expanding(write: (value: string) => string): Region["write"] {
  return (value, { before }) => {
    if (before === "$") throw unescapable(value, "after a $", "write \\$ for a dollar sign");
    return write(withoutNul(value));
  };
}

const SINGLE: Region = { close: "'", write: inSingleQuotes };
const ANSI: Region = { close: "'", backslashes: true, write: (value) => withoutNul(value).replace(/['\\]/g, "\\$&") };
const BACKQUOTED: Region = { close: "`", backslashes: true, write: asWord };
const PARAMETER: Region = { close: "\\}", backslashes: true, openings: [["\\$\\{", () => PARAMETER]], write: asWord };
const ARITHMETIC: Region = {
  close: "\\)",
  openings: [["\\(", () => ARITHMETIC]],
  write(value) {
    if (/^-?\d+$/.test(value)) return value;
    throw unescapable(value, "in arithmetic", "give a whole number");
  },
};

const EXPANSIONS: Opening[] = [
  ["\\$\\((?=\\()", () => ARITHMETIC],
  ["\\$\\(", () => SUBSHELL],
  ["\\$\\{", () => PARAMETER],
  ["`", () => BACKQUOTED],
];

const DOUBLE: Region = {
  close: '"',
  backslashes: true,
  openings: EXPANSIONS,
  write: expanding((value) => value.replace(/["$`\\]/g, "\\$&")),
};

const inHereDocument = expanding((value) => value.replace(/[$`\\]/g, "\\$&"));

/** The rest of the line with `<<END`, and then the lines up to `END`. */
function hereDocument(token: string): Region {
  const end = /[\w.]+(?:-[\w.]+)*(?=['"]?$)/.exec(token)![0];
  const expands = !/['"\\]/.test(token);
  const body: Region = {
    close: `^\\t*${end.replaceAll(".", "\\.")}$`,
    backslashes: expands,
    openings: expands ? EXPANSIONS : [],
    write(value, neighbours) {
      if (value.split("\n").some((line) => line.trim() === end))
        throw unescapable(value, `in a here-document that ends at ${end}`, "end it with another word");
      return expands ? inHereDocument(value, neighbours) : withoutNul(value);
    },
  };
  return { ...COMMANDS, close: "\\n", then: body };
}

const COMMANDS: Region = {
  backslashes: true,
  openings: [
    ...EXPANSIONS,
    ["\\((?=\\()", () => ARITHMETIC],
    ["\\(", () => SUBSHELL],
    ["\\$'", () => ANSI],
    ["'", () => SINGLE],
    ['"', () => DOUBLE],
    ["(?<=^|[\\s;&|(])#", () => LINE_COMMENT],
    ["<<<"],
    [`<<-?[ \\t]*['"\\\\]?[\\w.]+(?:-[\\w.]+)*['"]?`, hereDocument],
  ],
  write: expanding((value) => `'${inSingleQuotes(value)}'`),
};
const SUBSHELL: Region = { ...COMMANDS, close: "\\)" };

export const escapeInShell = regionEscaper(COMMANDS);

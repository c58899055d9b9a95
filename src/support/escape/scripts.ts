// Escapes values in JSON, and in the languages whose strings use its escapes: JavaScript, Python and TOML.
import { BLOCK_COMMENT, LINE_COMMENT, unquoted, regionEscaper, type Opening, type Region } from "./regions.js";
import { NUMBER, inDoubleQuotes, unescapable, unicodeEscape } from "./slots.js";

/** A string in which `special` characters are escaped too. */
function string(close: string, special?: RegExp): Region {
  const write = (value: string): string =>
    special ? inDoubleQuotes(value).replace(special, unicodeEscape) : inDoubleQuotes(value);
  return { close, backslashes: true, write };
}

/** A number or one of the language's `words` stays as it is, an empty value is `missing`, and the rest is a string. */
function literal(words: RegExp, missing: string, inQuotes: Region): Region["write"] {
  return unquoted((value, neighbours) => {
    if (value === "") return missing;
    if (!NUMBER.test(value) && !words.test(value)) return `"${inQuotes.write(value, neighbours)}"`;
    return neighbours.before === "-" && value.startsWith("-") ? ` ${value}` : value;
  });
}

const JSON_WORDS = /^(true|false|null)$/;
const JSON_STRING = string('"');
const JSON_OPENINGS: Opening[] = [
  ['"', () => JSON_STRING],
  ["[[{]", () => JSON_MEMBERS],
  ["//", () => LINE_COMMENT],
  ["/\\*", () => BLOCK_COMMENT],
];
const JSON_MEMBERS: Region = {
  close: "[\\]}]",
  openings: JSON_OPENINGS,
  write: literal(JSON_WORDS, "null", JSON_STRING),
};

/** Outside any bracket the template is a fragment, which is treated as the inside of a string. */
export const escapeInJson = regionEscaper({ openings: JSON_OPENINGS, write: inDoubleQuotes });

/** `<` is escaped so that a value cannot end a script inside a web page. */
const JS_DOUBLE = string('"', /[<\u2028\u2029]/g);
const JS_SINGLE = string("'", /['<\u2028\u2029]/g);
const JS_TEMPLATE: Region = { ...string("`", /[`${<]/g), openings: [["\\$\\{", () => JS_BLOCK]] };
const inPattern = (value: string): string => value.replace(/[^\p{L}\p{N}_ \u{10000}-\u{10ffff}]/gu, unicodeEscape);
const JS_CLASS: Region = { close: "\\]|$", backslashes: true, write: inPattern };
const JS_PATTERN: Region = { ...JS_CLASS, close: "/|$", openings: [["\\[", () => JS_CLASS]] };
const JS_CODE: Region = {
  openings: [
    ['"', () => JS_DOUBLE],
    ["'", () => JS_SINGLE],
    ["`", () => JS_TEMPLATE],
    ["//", () => LINE_COMMENT],
    ["/\\*", () => BLOCK_COMMENT],
    // A slash that follows no operand starts a regular expression.
    ["/(?<=(?:^|[(,=:[!&|?{;>]|\\breturn)[ \\t]*/)", () => JS_PATTERN],
    ["\\{", () => JS_BLOCK],
  ],
  write: literal(JSON_WORDS, "null", JS_DOUBLE),
};
const JS_BLOCK: Region = { ...JS_CODE, close: "\\}" };

export const escapeInJavaScript = regionEscaper(JS_CODE);

/** A string that has no escapes. */
function rawString(close: string, forbidden: RegExp): Region {
  return {
    close,
    write(value) {
      if (forbidden.test(value))
        throw unescapable(value, "in a string that has no escapes", 'put it in plain "quotes"');
      return value;
    },
  };
}

function pythonString(token: string): Region {
  const close = token.replace(/^\w*/, "");
  const region = /r/i.test(token)
    ? rawString(close, new RegExp(`${close[0]}|\\\\$|\\p{Cc}`, "u"))
    : string(close, /'/g);
  const doubled = (text: string): string => (/f/i.test(token) ? text.replace(/[{}]/g, "$&$&") : text);
  return { close, backslashes: true, write: (value, neighbours) => doubled(region.write(value, neighbours)) };
}

const pythonStrings = new Map<string, Region>();

export const escapeInPython = regionEscaper({
  openings: [
    [
      `(?:\\b[rRfFbBuU]{1,2})?(?:"""|'''|"|')`,
      (token) => pythonStrings.get(token) ?? pythonStrings.set(token, pythonString(token)).get(token)!,
    ],
    ["#", () => LINE_COMMENT],
  ],
  write: literal(/^(True|False|None)$/, "None", JSON_STRING),
});

const TOML_STRING = string('"', /\x7f/g);
const TOML_LONG_STRING = string('"""', /\x7f/g);
const TOML_LITERAL = rawString("'", /'|(?!\t)\p{Cc}/u);
const TOML_LONG_LITERAL = rawString("'''", /'''|^'|'$|(?![\t\n])\p{Cc}/u);

export const escapeInToml = regionEscaper({
  openings: [
    ['"""', () => TOML_LONG_STRING],
    ["'''", () => TOML_LONG_LITERAL],
    ['"', () => TOML_STRING],
    ["'", () => TOML_LITERAL],
    ["#", () => LINE_COMMENT],
  ],
  write: literal(/^(true|false|\d{4}-\d\d-\d\d([T ][\d:.]+(Z|[-+]\d\d:\d\d)?)?)$/, '""', TOML_STRING),
});

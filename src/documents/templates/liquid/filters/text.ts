// Wraps liquidjs's own filters, so that they keep track of which parts of a value are exempt from escaping.
import { literal } from "../../../../core/values/patterns.js";
import { unicodeEscape } from "../../../../support/escape/slots.js";
import type { TemplateSettings } from "../../template.js";
import type { Filter, FilterCall, Filters, Library } from "../library.js";
import { requireInteger, valueError } from "../read-values.js";
import {
  Cell,
  exempt,
  fromParts,
  isTrue,
  joined,
  Markup,
  partsOf,
  pieceOf,
  plain,
  splitValue,
  textOf,
} from "../values.js";
import { LINE_BREAK } from "./words.js";

/** Given a list, these only move its items. */
const REARRANGING = ["first", "last", "reverse", "compact", "unshift", "pop", "shift", "slice", "sample", "size"];
const BY_CHARACTER = ["upcase", "downcase", "strip_newlines", "normalize_whitespace"];
const VERB_MARKS = [..."|!+=@"];

function isFinal({ token }: FilterCall): boolean {
  return !token.input.slice(token.end).trimStart().startsWith("|");
}

function hasMarkup(value: unknown): boolean {
  return value instanceof Markup || (value instanceof Cell && value.field.raw);
}

function verb(input: unknown): string {
  const text = textOf(input);
  if (/(?!\t)\p{Cc}/u.test(text)) {
    throw valueError(
      input,
      "has a line break or a control character, which \\verb cannot hold",
      "print it without verb",
    );
  }
  const mark = VERB_MARKS.find((candidate) => !text.includes(candidate));
  if (!mark)
    throw valueError(input, `holds all of ${VERB_MARKS.join("")}, so no mark can end \\verb`, "print it without verb");
  return `\\verb${mark}${text}${mark}`;
}

function literally(text: string): RegExp {
  return new RegExp(literal(text), "g");
}

export function textFilters(library: Library, { escape, isFileName, isHtml }: TemplateSettings): Filters {
  // In a file name nothing is exempt, or a cell could choose the folder.
  const exempts = (call: FilterCall): boolean => !isFileName && isFinal(call);
  const original = (call: FilterCall, name: string, ...args: unknown[]): unknown =>
    (library.filters[name] as Filter).apply(call, args.map(plain) as [unknown]);
  const filters: Filters = {};

  // The result is markup only if the input is all markup and the arguments are literals. Otherwise it is text.
  const general = (name: string): Filter =>
    function (input, ...args) {
      const result = original(this, name, input, ...args);
      const isMarkup = hasMarkup(input) && partsOf(input).every((part) => part.exempt || part.text === "");
      const literal = isMarkup && this.token.args.every((arg) => "content" in arg);
      return literal && typeof result === "string" ? exempt(result) : result;
    };
  for (const name of Object.keys(library.filters)) filters[name] = general(name);

  for (const name of REARRANGING) {
    filters[name] = function (input, ...args) {
      if (name === "slice") {
        // A count past the end means "the rest", and must not be checked as the size of the result.
        const most = (Array.isArray(input) ? input : textOf(input)).length;
        args = args.map((arg) => Math.min(requireInteger(arg, -1e9, 1e9), most));
      }
      const filter = Array.isArray(input) ? (library.filters[name] as Filter) : general(name);
      return filter.call(this, input, ...args);
    };
  }
  for (const name of BY_CHARACTER) {
    filters[name] = function (input) {
      return fromParts(partsOf(input).map((part) => ({ ...part, text: textOf(original(this, name, part.text)) })));
    };
  }
  for (const name of ["strip", "lstrip", "rstrip"]) {
    filters[name] = function (input, characters) {
      const text = textOf(input);
      const start = name === "rstrip" ? 0 : text.length - textOf(original(this, "lstrip", text, characters)).length;
      return pieceOf(input, start, start + textOf(original(this, name, text, characters)).length);
    };
  }
  for (const name of ["escape", "escape_once", "xml_escape"]) {
    filters[name] = function (input) {
      const text = textOf(original(this, name, input));
      return (name === "escape" && exempts(this)) || isHtml || escape("&") === "&amp;" ? exempt(text) : text;
    };
  }

  function replace(this: FilterCall, input: unknown, old: unknown, replacement: unknown = ""): unknown {
    if (!hasMarkup(input) || textOf(old) === "") return original(this, "replace", input, old, replacement);
    return joined(splitValue(input, literally(textOf(old))), replacement);
  }

  return {
    ...filters,
    replace,
    remove(input, old) {
      return replace.call(this, input, old);
    },
    split(input, separator) {
      const texts = original(this, "split", input, separator) as string[];
      if (textOf(separator).trim() === "") return texts;
      return splitValue(input, literally(textOf(separator))).slice(0, texts.length);
    },
    append: (input, more) => joined([input, more]),
    prepend: (input, more) => joined([more, input]),
    newline_to_br: (input) => joined(splitValue(input, LINE_BREAK), exempt("<br />\n")),
    default(input, fallback, ...options) {
      if (input === false) return original(this, "default", input, true, ...options) ? fallback : input;
      return (Array.isArray(input) ? input.length > 0 : isTrue(input)) ? input : fallback;
    },
    raw(input) {
      return exempts(this) && !(input instanceof Markup) ? exempt(textOf(input)) : input;
    },
    json(input, indent) {
      const text = textOf(original(this, "json", input ?? null, indent));
      if (!exempts(this)) return text;
      // In a web page these could end the script or attribute that holds the JSON.
      return exempt(isHtml ? text.replace(/[<']/g, unicodeEscape) : text);
    },
    verb(input) {
      return exempts(this) ? exempt(verb(input)) : verb(input);
    },
  };
}

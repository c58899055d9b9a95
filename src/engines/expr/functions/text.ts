// The functions on text.
import type * as Crypto from "node:crypto";
import { distance } from "fastest-levenshtein";
import { CsvuError, quoted } from "../../../core/diagnostics/index.js";
import { unaccent } from "../../../core/values/index.js";
import { defineFunction, type CodeFunction } from "./define.js";

/** An apostrophe does not start a word, or "it's" would become "It'S". */
const WORD = /([\p{L}\p{N}])[\p{L}\p{M}\p{N}'\u2019]*/gu;

/** Names such as O'Neil, D'Arc and McCoy have a second capital. */
const AFTER_NAME_PREFIX = /(?<=^[dlo]['\u2019])\p{L}(?=\p{L})|(?<=^mc)\p{L}(?=\p{L}{2})/u;

const JSON_STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

function title(text: string): string {
  return text.toLowerCase().replace(WORD, (word, first: string) => {
    const rest = word.replace(AFTER_NAME_PREFIX, (letter) => letter.toUpperCase()).slice(first.length);
    return first.toUpperCase() + rest;
  });
}

function extract(text: string, regex: RegExp): string | undefined {
  // With the flag g or y, a search would start where that of the last row ended.
  regex.lastIndex = 0;
  const match = regex.exec(text);
  return match?.[1] ?? match?.[0];
}

function similarity(first: string, second: string): number {
  let texts = [first.normalize(), second.normalize()];
  if (texts.some((text) => /[\ud800-\udfff]/.test(text))) {
    // The library counts UTF-16 units, so each character gets a unit of its own.
    const units = new Map<string, string>();
    const unitOf = (character: string): string =>
      units.get(character) ?? units.set(character, String.fromCharCode(units.size)).get(character)!;
    texts = texts.map((text) => Array.from(text, unitOf).join(""));
  }
  const [a, b] = texts as [string, string];
  const length = Math.max(a.length, b.length);
  return (length - distance(a, b)) / length;
}

/** An integer that a number cannot hold becomes text, as it does in a field. */
function json(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (cause) {
    throw new CsvuError(`${quoted(text)} is not valid JSON`, {
      hint: "correct the cell, or test it before the call",
      cause,
    });
  }
  if (!/\d{16}/.test(text)) return value;
  const isLong = (token: string): boolean => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  return JSON.parse(text.replace(JSON_STRING_OR_NUMBER, (token) => (isLong(token) ? `"${token}"` : token)));
}

let loadedCrypto: typeof Crypto | undefined;

/** An import would load it for all code. */
function crypto(): typeof Crypto {
  return (loadedCrypto ??= process.getBuiltinModule("node:crypto"));
}

function textFunction(
  name: string,
  help: string,
  example: CodeFunction["example"],
  call: (text: string) => string,
): CodeFunction {
  return defineFunction({ name, params: ["s: text"], returns: "text", help, example, call });
}

export const TEXT_FUNCTIONS = [
  textFunction("upper", "The text in upper case.", ['upper("Oslo")', "OSLO"], (text) => text.toUpperCase()),
  textFunction("lower", "The text in lower case.", ['lower("Oslo")', "oslo"], (text) => text.toLowerCase()),
  textFunction(
    "title",
    "The text with a capital only at the start of each word.",
    ['title("anne-marie NAGY")', "Anne-Marie Nagy"],
    title,
  ),
  textFunction("trim", "The text without white space at its ends.", ['trim(" Oslo ")', "Oslo"], (text) => text.trim()),
  textFunction(
    "unaccent",
    "The text without accents on its Latin and Greek letters.",
    ['unaccent("Łódź")', "Lodz"],
    unaccent,
  ),
  defineFunction({
    name: "extract",
    params: ["s: text", "regex: regex"],
    returns: "text",
    help: "The first group of the match, or else the match. It is missing if nothing matches.",
    example: ['extract("Order 66", /(\\d+)/)', "66"],
    call: extract,
  }),
  defineFunction({
    name: "similarity",
    params: ["a: text", "b: text"],
    returns: "number",
    help: "1 minus the edit distance over the length of the longer text.",
    example: ['similarity("Smith", "Smyth")', "0.8"],
    call: similarity,
  }),
  textFunction("sha256", "The SHA-256 hash, in hexadecimal.", ['sha256("abc").slice(0, 8)', "ba7816bf"], (text) =>
    crypto().hash("sha256", text),
  ),
  textFunction("md5", "The MD5 hash, in hexadecimal.", ['md5("abc").slice(0, 8)', "90015098"], (text) =>
    crypto().hash("md5", text),
  ),
  defineFunction({
    name: "hmac",
    params: ["s: text", "key: key"],
    returns: "text",
    help: "The HMAC with SHA-256, in hexadecimal.",
    example: ['hmac("abc", "key").slice(0, 8)', "9c196e32"],
    call: (text, key) => crypto().createHmac("sha256", key).update(text).digest("hex"),
  }),
  defineFunction({
    name: "json",
    params: ["s: text"],
    returns: "any",
    help: "The value that the JSON text stands for.",
    example: ['json("[4, 5]")[1]', "5"],
    call: json,
  }),
];

// The grammar of XML 1.0, and the decoding of its text and attribute values.
import { quoted } from "../../core/diagnostics/index.js";

/** The document is not well-formed, or passes a limit. The message is a clause, for the caller to add the file to. */
export class XmlError extends Error {}

const SPACE = "[ \\t\\r\\n]";
const EQUALS = `${SPACE}*=${SPACE}*`;
/** The surrogates stand for U+10000 to U+EFFFF. */
const NAME_START =
  ":A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f" +
  "\\u2c00-\\u2fef\\udc00-\\udfff\\u3001-\\udb7f\\uf900-\\ufdcf\\ufdf0-\\ufffd";
const NAME_SOURCE = `[${NAME_START}][\\u0300-\\u036f${NAME_START}.0-9\\xb7\\u203f\\u2040-]*`;

function setting(name: string, value: string): string {
  return `(?:${SPACE}+${name}${EQUALS}(?:"${value}"|'${value}'))`;
}

export const NAME = new RegExp(NAME_SOURCE, "y");
export const ATTRIBUTE = new RegExp(`${SPACE}+(${NAME_SOURCE})${EQUALS}(?:"([^<"]*)"|'([^<']*)')`, "y");
export const INSTRUCTION = new RegExp(`^<\\?(${NAME_SOURCE})(?:${SPACE}|\\?>$)`);
export const DECLARATION = new RegExp(
  `^<\\?xml${setting("version", "1\\.\\d+")}${setting("encoding", "[A-Za-z][\\w.-]*")}?` +
    `${setting("standalone", "(?:yes|no)")}?${SPACE}*\\?>$`,
);
export const FORBIDDEN_CHARACTER = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

const REFERENCE = /&(?:(amp|lt|gt|quot|apos);|#(\d+|x[\da-fA-F]+);|[^\s&;]{0,20};?)/g;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const SPECIAL_IN_TEXT = /[&\r\]]/;
const SPECIAL_IN_ATTRIBUTE = /[&\t\r\n]/;

function resolveReference(reference: string, entity?: string, digits?: string): string {
  if (entity) return ENTITIES[entity]!;
  const code = Number(`0${digits}`);
  const character = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? String.fromCodePoint(code) : "\0";
  if (FORBIDDEN_CHARACTER.test(character)) throw new XmlError(`it has the invalid entity ${quoted(reference)}`);
  return character;
}

export function normalizeLineEnds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}

export function decodeText(source: string): string {
  if (!SPECIAL_IN_TEXT.test(source)) return source;
  if (source.includes("]]>")) throw new XmlError('it has "]]>" in a text');
  return normalizeLineEnds(source).replace(REFERENCE, resolveReference);
}

export function decodeAttribute(source: string): string {
  if (!SPECIAL_IN_ATTRIBUTE.test(source)) return source;
  return source.replace(/\r\n|[\t\r\n]/g, " ").replace(REFERENCE, resolveReference);
}

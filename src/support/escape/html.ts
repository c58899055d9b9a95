// In a web page, a value is written as text, as an attribute, or as part of a script or a style sheet.
import { escapeEntities, escaperFor } from "./escapers.js";
import { escapeInJavaScript } from "./scripts.js";
import { filled, unescapable, type ContextualEscaper, type Slots } from "./slots.js";

const INSIDE_TAG = `(?:=\\s*"[^"]*"|=\\s*'[^']*'|[^>])`;
/** A comment, a script or style sheet with its start tag, another tag, or text. */
const PIECES = new RegExp(
  `<!--[^]*?(?:-->|$)|(<(script|style)(?=[\\s>])${INSIDE_TAG}*>?)([^]*?)(?=</\\2|$)|(<[a-z]${INSIDE_TAG}*>?)|<?[^<]+`,
  "gi",
);
const ATTRIBUTES = /([^\s=<>]+)(?:(\s*=\s*)("[^"]*"|'[^']*'|[^\s>]+))?/g;
const LINKS = /^((xlink:)?href|src|(form)?action|data)$/i;
const CHARACTERS: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", "#39": "'" };

const escapeText = escaperFor("html");
const numericEntity = (character: string): string => `&#${character.codePointAt(0)};`;

function inText(text: string, slots: Slots): string {
  if (!text.startsWith(`<${slots.mark}`)) return filled(text, slots, escapeText);
  // Here a word may name an element other than a script or style. Anything else must not start a tag.
  const value = slots.next();
  const start = /^(?!script$|style$)\w+$/i.test(value) ? value : escapeText(value).replace(/^[a-z/!?]/i, numericEntity);
  return `<${start}${filled(text.slice(slots.mark.length + 1), slots, escapeText)}`;
}

function asName(value: string): string {
  if (/^[\p{L}\p{N}_-]*$/u.test(value)) return value;
  throw unescapable(value, "as the name of a tag or attribute", "put it in an attribute's value, or end it with | raw");
}

/** The browser decodes the entities of an event handler first, and then runs it. */
function inHandler(code: string, slots: Slots): string {
  const text = code.replace(/&(amp|lt|gt|quot|apos|#39);/g, (_, name: string) => CHARACTERS[name]!);
  return escapeEntities(escapeInJavaScript({ ...slots, text }));
}

function inAttribute(name: string, text: string, slots: Slots): string {
  if (/^on/i.test(name) || /^\s*javascript:/i.test(text)) return inHandler(text, slots);
  const result = filled(text, slots, escapeEntities);
  // Browsers skip controls and spaces in the scheme of an address.
  if (LINKS.test(name) && /^javascript:/i.test(result.replace(/[\p{Cc} ]/gu, "")))
    throw unescapable(result, "in a link, where it would run as a script", "correct or empty the cell");
  return result;
}

function inTag(tag: string, slots: Slots): string {
  return tag.replace(ATTRIBUTES, (whole, given: string, equals = "", value = "") => {
    if (!whole.includes(slots.mark)) return whole;
    const name = filled(given, slots, asName);
    if (!value.includes(slots.mark)) return name + equals + value;
    const quote = /^(["'])[^]*\1$/.exec(value)?.[1];
    const text = quote ? value.slice(1, -1) : value.replaceAll('"', "&quot;");
    return `${name}${equals}${quote ?? '"'}${inAttribute(name, text, slots)}${quote ?? '"'}`;
  });
}

function inScript(tag: string, text: string, slots: Slots): string {
  // Any other type of script holds markup for later use.
  if (/\stype\s*=\s*["']?text\/[\w-]*(template|html)/i.test(tag)) return escapeInHtml({ ...slots, text });
  // `<` is already escaped in strings, but a value in a comment may still have one.
  const ends = text.includes("<!--") ? /<(?=\/script)/gi : /<(?=\/script|!--)/gi;
  return escapeInJavaScript({ ...slots, text }).replace(ends, "\\u003c");
}

function escapeCss(value: string): string {
  return value.replace(/[;{}<"'\\*\p{Cc}]/gu, (mark) => `\\${mark.charCodeAt(0).toString(16)} `);
}

export const escapeInHtml: ContextualEscaper = (slots) =>
  slots.text.replace(PIECES, (piece, start: string | undefined, element: string, body: string, tag?: string) => {
    if (!piece.includes(slots.mark)) return piece;
    if (tag !== undefined) return inTag(tag, slots);
    if (start === undefined) return inText(piece, slots);
    const head = inTag(start, slots);
    return head + (/script/i.test(element) ? inScript(start, body, slots) : filled(body, slots, escapeCss));
  });

// Encodes the headers that mail programs parse. They would break if they were encoded as a whole, as a subject is.
import { domainToASCII } from "node:url";
import { CsvuError, quoted } from "../../../core/diagnostics/index.js";
import type { Fill } from "./addresses.js";

const LINK_HEADER = /^(list-(unsubscribe|subscribe|help|post|owner|archive)|archived-at)$/i;
const ASCII_HEADER =
  /^((resent-)?(message-id|date)|in-reply-to|references|return-path|expires|list-unsubscribe-post|auto-submitted|content-(id|disposition|language|location))$/i;
const NOT_ASCII = /[^\t -~]/;
/** A line of a message holds at most 998 characters, and can be folded only at a space. */
const TOO_LONG = /\S{960}/;

/** Fills a header of links. A value between the template's angle brackets stays inside its link and its parameter. */
export function fillLinks(value: string, fill: Fill): string {
  return fill(value, (text, before) => {
    if (before.lastIndexOf("<") <= before.lastIndexOf(">")) return text;
    return text.replace(before.endsWith("=") ? /[<>\s&#]/g : /[<>\s]/g, encodeURIComponent);
  });
}

export function isLinkHeader(name: string): boolean {
  return LINK_HEADER.test(name);
}

function asciiLink(link: string): string {
  return link
    .replace(/(?<=^<?(?:https?:\/\/|mailto:[^@?]*@))[^/?#:>]+/i, (host) =>
      NOT_ASCII.test(host) ? domainToASCII(host) || host : host,
    )
    .replace(/[^!-~]+/g, encodeURIComponent);
}

function encodeParts(name: string, value: string, encode: (text: string) => string): string | undefined {
  if (isLinkHeader(name)) {
    return value.replace(/\(([^()]*)\)|<[^<>]*>|[^\s,()<>]+/g, (part, comment?: string) =>
      comment === undefined ? asciiLink(part) : `(${encode(comment)})`,
    );
  }
  if (/^keywords$/i.test(name)) return value.replace(/[^,\s](?:[^,]*[^,\s])?/g, (phrase) => encode(phrase));
  if (/^list-id$/i.test(name)) {
    return value.replace(/^(.*?)\s*<([^<>]*)>$/, (_, phrase: string, id: string) => {
      const bare = phrase.replace(/^"(.*)"$/, "$1");
      return `${encode(bare) === bare ? phrase : encode(bare)} <${(NOT_ASCII.test(id) && domainToASCII(id)) || id}>`.trim();
    });
  }
  return ASCII_HEADER.test(name) ? value : undefined;
}

/** The value in ASCII, or undefined if the header is free text. `encode` makes encoded words where they are needed. */
export function encodeStructured(name: string, value: string, encode: (text: string) => string): string | undefined {
  const text = encodeParts(name, value, encode);
  if (text === undefined || !(NOT_ASCII.test(text) || TOO_LONG.test(text))) return text;
  throw new CsvuError(`${name} cannot be ${quoted(value)}`, {
    hint: NOT_ASCII.test(text) ? "write this header in ASCII" : "keep each of its parts under 960 characters",
  });
}

// Just enough XML for the parts of an office document. Start tags stay as written, so nothing unknown is lost.
import { isUtf8 } from "node:buffer";
import { CsvuError } from "../../core/diagnostics/index.js";

export interface Element {
  readonly name: string;
  /** As written, with the space before them. */
  attributes: string;
  children: XmlNode[];
}

/** A string is text, with its entities undone. */
export type XmlNode = Element | string;

const MAX_DEPTH = 500;
const TOKEN =
  /([^<]+)|<([^\s<>/!?]+)((?:\s+[^\s<>=/]+\s*=\s*(?:"[^<"]*"|'[^<']*'))*)\s*(\/?)>|<\/([^\s<>]+)\s*>|<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>/gsy;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export function element(name: string, children: XmlNode[] = [], attributes = ""): Element {
  return { name, attributes, children };
}

export function isElement(node: XmlNode): node is Element {
  return typeof node !== "string";
}

export function attribute({ attributes }: Element, name: string): string | undefined {
  for (const [, key, value] of attributes.matchAll(/([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g)) {
    if (key === name) return unescaped(value!.slice(1, -1));
  }
  return undefined;
}

/** The element's attributes, with one that it has changed, or removed if there is no value. */
export function withAttribute({ attributes }: Element, name: string, value: string | undefined): string {
  const written = value?.replace(/[&<"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return attributes.replace(/\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g, (pair, key: string) =>
    key !== name ? pair : written === undefined ? "" : ` ${key}="${written}"`,
  );
}

/** The element and all within it, in the order of the document. */
export function elementsIn(root: Element, found: Element[] = []): Element[] {
  found.push(root);
  for (const child of root.children) if (isElement(child)) elementsIn(child, found);
  return found;
}

/** The prefix, with its colon, that `root` gives to the first namespace whose address matches. */
export function prefixOf(root: Element, address: RegExp, usual: string): string {
  for (const [, prefix, value] of root.attributes.matchAll(/xmlns(?::([^\s=]+))?\s*=\s*["']([^"']*)/g)) {
    if (address.test(value!)) return prefix ? `${prefix}:` : "";
  }
  return usual;
}

function unescaped(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (_, name?: string, digits?: string) => {
    const code = Number(`0${digits}`);
    return name ? ENTITIES[name]! : String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  });
}

function decoded(bytes: Buffer): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  return isUtf8(bytes) ? new TextDecoder().decode(bytes) : undefined;
}

/** Gives the root element. A DOCTYPE, which no office program writes, counts as damage: no entity is ever expanded. */
export function parseXml(bytes: Buffer, file: string, part: string): Element {
  const damaged = (): CsvuError =>
    new CsvuError(`its part ${part} is not well-formed XML`, {
      code: "parse",
      file,
      hint: "save it again from the program that made it",
    });
  const source = decoded(bytes)?.replace(/\r\n?/g, "\n") ?? "";
  const open = [element("")];
  let done = 0;
  for (const [token, text, name, attributes, selfClosing, endName, literal] of source.matchAll(TOKEN)) {
    done += token.length;
    const { children } = open.at(-1)!;
    if (name !== undefined) {
      const child = element(name, [], attributes);
      children.push(child);
      if (!selfClosing && open.push(child) > MAX_DEPTH) throw damaged();
    } else if (endName !== undefined) {
      if (open.pop()!.name !== endName) throw damaged();
    } else if (text ?? literal) children.push(literal ?? unescaped(text!));
  }
  const root = open[0]!.children.find(isElement);
  if (!root || open.length > 1 || done < source.length) throw damaged();
  return root;
}

export function writeXml(root: Element, escape: (text: string) => string): Buffer {
  const write = (node: XmlNode): string => {
    if (!isElement(node)) return escape(node);
    const start = `<${node.name}${node.attributes}`;
    return node.children.length === 0 ? `${start}/>` : `${start}>${node.children.map(write).join("")}</${node.name}>`;
  };
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${write(root)}`);
}

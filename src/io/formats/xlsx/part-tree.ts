// A small part of a workbook as a tree to add to. Whatever is not touched stays as it was written.
import { element, isElement, parseXml, writeXml, type Element } from "../../../support/xml/index.js";

const escapeText = (text: string): string => text.replace(/[&<>\r]/g, (mark) => `&#${mark.charCodeAt(0)};`);

export function localName({ name }: Element): string {
  return name.slice(name.indexOf(":") + 1);
}

export function childrenOf(parent: Element | undefined, name: string): Element[] {
  return parent?.children.filter(isElement).filter((child) => localName(child) === name) ?? [];
}

export function removeChildren(parent: Element, isRemoved: (child: Element) => boolean): void {
  parent.children = parent.children.filter((child) => !isElement(child) || !isRemoved(child));
}

export class PartTree {
  readonly root: Element;
  private readonly prefix: string;
  private readonly original: Buffer;

  /** `order` has the root's children as the schema orders them, up to the last one that `section` is asked for. */
  constructor(
    bytes: Uint8Array,
    private readonly order: readonly string[] = [],
  ) {
    this.root = parseXml(bytes);
    this.prefix = this.root.name.slice(0, this.root.name.indexOf(":") + 1);
    this.original = this.bytes();
  }

  get isChanged(): boolean {
    return !this.bytes().equals(this.original);
  }

  /** A new element in the root's namespace. The attributes are XML. */
  make(name: string, attributes = "", children: Element["children"] = []): Element {
    return element(this.prefix + name, children, attributes);
  }

  /** The root's child of this name, which is added in its place if it is absent. */
  section(name: string): Element {
    const [found] = childrenOf(this.root, name);
    if (found) return found;
    const earlier = this.order.slice(0, this.order.indexOf(name));
    const { children } = this.root;
    const made = this.make(name);
    children.splice(
      children.findLastIndex((child) => isElement(child) && earlier.includes(localName(child))) + 1,
      0,
      made,
    );
    return made;
  }

  bytes(): Buffer {
    return writeXml(this.root, escapeText);
  }
}

// Word keeps footnotes and endnotes in parts of their own. Each is filled inside the body, at its reference, so that it
// sees a loop's row, and is repeated or left out with the text that it belongs to.
import { attribute, elementsIn, isElement, withAttribute, type Element } from "../../../support/xml/index.js";

const NOTES = /(?:^|:)(?:foot|end)notes$/;

function namesOf(notes: Element): { reference: string; id: string } {
  return { reference: notes.name.replace(/s$/, "Reference"), id: notes.name.replace(/\w+$/, "id") };
}

/** Moves each note into its reference, unless neither part `isFilled`. Returns the parts that lost a note. */
export function inlineNotes([body, ...others]: readonly Element[], isFilled: (part: Element) => boolean): Element[] {
  return others.filter((part) => {
    if (!NOTES.test(part.name) || !(isFilled(body!) || isFilled(part))) return false;
    const { reference, id } = namesOf(part);
    const notes = new Map(part.children.filter(isElement).map((note) => [attribute(note, id), note]));
    const moved = new Set<Element>();
    for (const node of elementsIn(body!).filter(({ name }) => name === reference)) {
      const note = notes.get(attribute(node, id));
      if (!note || moved.has(note)) continue;
      moved.add(note);
      node.children = [note];
    }
    part.children = part.children.filter((child) => !moved.has(child as Element));
    return moved.size > 0;
  });
}

/** Moves the filled notes back. They are numbered in order, since LibreOffice finds a note by its position. */
export function extractNotes([body, ...others]: readonly Element[]): void {
  for (const part of others.filter(({ name }) => NOTES.test(name))) {
    const { reference, id } = namesOf(part);
    const ids = part.children.filter(isElement).map((note) => Number(attribute(note, id)) || 0);
    let last = ids.reduce((most, each) => Math.max(most, each), 0);
    const numbers = new Map<string | undefined, string>();
    for (const node of elementsIn(body!).filter(({ name }) => name === reference)) {
      const old = attribute(node, id);
      for (const note of node.children.splice(0).filter(isElement)) {
        numbers.set(old, String(++last));
        part.children.push({ ...note, attributes: withAttribute(note, id, numbers.get(old)) });
      }
      node.attributes = withAttribute(node, id, numbers.get(old) ?? old);
    }
  }
}

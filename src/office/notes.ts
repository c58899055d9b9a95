// Word keeps footnotes and endnotes in parts of their own. Each is filled inside the body, at its reference, so that it
// sees a loop's row, and is repeated or left out with the text that it belongs to.
import { attribute, elementsIn, isElement, withAttribute, type Element } from "./xml.js";

const NOTES = /(?:^|:)(?:foot|end)notes$/;

function namesOf(notes: Element): { reference: string; id: string } {
  return { reference: notes.name.replace(/s$/, "Reference"), id: notes.name.replace(/\w+$/, "id") };
}

/** Moves each note into its reference, unless neither part `isFilled`. Returns the parts that gave one up. */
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

/** Moves the filled notes back, each under a number of its own. */
export function extractNotes([body, ...others]: readonly Element[]): void {
  for (const part of others.filter(({ name }) => NOTES.test(name))) {
    const { reference, id } = namesOf(part);
    const references = elementsIn(body!).filter(({ name }) => name === reference);
    const idOf = (node: Element): number => Number(attribute(node, id)) || 0;
    let last = [...references, ...part.children.filter(isElement)].reduce(
      (most, node) => Math.max(most, idOf(node)),
      0,
    );
    const taken = new Set<number>();
    for (const node of references) {
      const [note] = node.children.splice(0).filter(isElement);
      if (!note) continue;
      const number = taken.has(idOf(node)) ? ++last : idOf(node);
      taken.add(number);
      for (const each of [node, note]) each.attributes = withAttribute(each, id, String(number));
      part.children.push(note);
    }
  }
}

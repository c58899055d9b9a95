// Makes ids and names unique after a loop has repeated them. Otherwise Word reports the file as damaged, and a link
// reaches only the first copy.
import { attribute, elementsIn, isElement, withAttribute, type Element } from "../../../support/xml/index.js";

/** One kind of id. Elements and attributes are named without their prefixes. */
export interface IdKind {
  readonly elements: RegExp;
  readonly attribute: string;
  /** Elements that repeat the id of the last one that was opened, such as the end of a bookmark. */
  readonly ends?: RegExp;
  /** What a repeat gets: the next number, the name with `_2`, no such attribute, or removed as a whole. */
  readonly repeat: "number" | "suffix" | "no attribute" | "no element";
}

interface Use {
  readonly node: Element;
  readonly key: string;
  readonly id: string;
  readonly isEnd: boolean;
}

/** Word cuts a bookmark's name at 40 characters. */
const LONGEST_STEM = 32;

function usesOf(kind: IdKind, nodes: readonly Element[]): Use[] {
  const keyPattern = new RegExp(`\\s(${kind.attribute})\\s*=`);
  return nodes.flatMap((node) => {
    const name = node.name.slice(node.name.indexOf(":") + 1);
    const isEnd = kind.ends?.test(name) ?? false;
    const key = isEnd || kind.elements.test(name) ? keyPattern.exec(node.attributes)?.[1] : undefined;
    const id = key && attribute(node, key);
    return id ? [{ node, key, id, isEnd }] : [];
  });
}

function idMaker(kind: IdKind, uses: readonly Use[]): (id: string) => string | undefined {
  const taken = new Set(uses.map(({ id }) => id));
  const lastSuffix = new Map<string, number>();
  return (id) => {
    if (kind.repeat !== "number" && kind.repeat !== "suffix") return undefined;
    const stem = kind.repeat === "number" ? "" : `${[...id].slice(0, LONGEST_STEM).join("")}_`;
    let suffix = lastSuffix.get(stem) ?? 1;
    while (taken.has(stem + ++suffix));
    lastSuffix.set(stem, suffix);
    return stem + suffix;
  };
}

/** The first element with an id keeps it. `unchanged` parts are only read, for the ids that they hold. */
export function makeIdsUnique(
  kinds: readonly IdKind[],
  parts: readonly Element[],
  unchanged: readonly Element[],
): void {
  const nodes = parts.flatMap((part) => elementsIn(part));
  const otherNodes = unchanged.flatMap((part) => elementsIn(part));
  const removed = new Set<Element>();
  for (const kind of kinds) {
    const uses = usesOf(kind, nodes);
    const newId = idMaker(kind, [...uses, ...usesOf(kind, otherNodes)]);
    const latest = new Map<string, string | undefined>();
    for (const { node, key, id, isEnd } of uses) {
      if (!isEnd) latest.set(id, latest.has(id) ? newId(id) : id);
      if (!latest.has(id) || latest.get(id) === id) continue;
      if (kind.repeat === "no element") removed.add(node);
      else node.attributes = withAttribute(node, key, latest.get(id));
    }
  }
  if (removed.size === 0) return;
  for (const node of nodes) node.children = node.children.filter((child) => !isElement(child) || !removed.has(child));
}

// The lists of relationships that tie the parts of a workbook together.
import { posix } from "node:path";
import { XmlError, attribute, type Element } from "../../../support/xml/index.js";
import { quoted } from "../../../core/diagnostics/index.js";
import { PartTree, childrenOf } from "./part-tree.js";
import { damaged, type Parts } from "./parts.js";

export interface Link {
  readonly id: string;
  /** The last word of the type. */
  readonly kind: string;
  /** In lower case, as parts are named without regard to it. */
  readonly path: string;
  readonly element: Element;
}

export function treeOf(parts: Parts, path: string, order?: readonly string[]): PartTree {
  try {
    return new PartTree(parts.read(path), order);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw damaged(parts.setup, `${quoted(path)} cannot be read as XML (${error.message})`);
  }
}

/** The part that lists what `owner` refers to. The package itself is the owner with an empty name. */
export function linksPath(owner: string): string {
  return posix.join(posix.dirname(owner), "_rels", `${posix.basename(owner)}.rels`);
}

export function linksIn({ root }: PartTree, owner: string): Link[] {
  return childrenOf(root, "Relationship")
    .filter((element) => attribute(element, "TargetMode") !== "External")
    .map((element) => ({
      id: attribute(element, "Id") ?? "",
      kind: posix.basename(attribute(element, "Type") ?? ""),
      path: posix
        .resolve("/", posix.dirname(owner), attribute(element, "Target") ?? "")
        .slice(1)
        .toLowerCase(),
      element,
    }));
}

export function linksOf(parts: Parts, owner: string): Link[] {
  return parts.has(linksPath(owner)) ? linksIn(treeOf(parts, linksPath(owner)), owner) : [];
}

/** The parts that `start` leads to, itself included. The links of `end` are not followed. */
export function reachedFrom(parts: Parts, start: string, end?: string): Set<string> {
  const reached = new Set([start]);
  for (const owner of reached) if (owner !== end) for (const { path } of linksOf(parts, owner)) reached.add(path);
  return reached;
}

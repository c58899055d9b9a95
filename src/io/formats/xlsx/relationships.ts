// How the parts of a workbook refer to each other.
import { posix } from "node:path";
import type { Parts } from "./parts.js";

export interface Relationship {
  /** The last word of the relationship's type, which is the same in Strict and Transitional OOXML. */
  readonly kind: string;
  readonly path: string;
}

/** The parts that a part refers to, by id. */
export async function relationshipsOf(parts: Parts, owner: string): Promise<Map<string, Relationship>> {
  const folder = posix.dirname(owner);
  const list = posix.join(folder, "_rels", `${posix.basename(owner)}.rels`);
  const links = new Map<string, Relationship>();
  if (!parts.has(list)) return links;
  await parts.visit(list, (name, { Id = "", Type = "", Target = "" }) => {
    if (name === "Relationship")
      links.set(Id, { kind: posix.basename(Type), path: posix.resolve("/", folder, Target).slice(1) });
  });
  return links;
}

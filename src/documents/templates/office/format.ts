import type { IdKind } from "./unique-ids.js";
import type { Element } from "../../../support/xml/index.js";

/** What an element means to a template. Elements without a role are kept as they are. */
export type Role =
  | "paragraph"
  /** Formats text, and may be cut in two. */
  | "span"
  /** The format of the span that it is in, which each half needs. */
  | "span-format"
  | "line-break"
  /** A table row or list item: it goes if it holds only tags. */
  | "row"
  /** A picture or the like: a paragraph with one is more than its tags. */
  | "object"
  /** A comment or deleted text: never filled. */
  | "aside";

/** The XML of one part, with the namespace prefixes that the part has chosen. */
export interface Vocabulary {
  readonly roles: ReadonlyMap<string, Role>;
  /** The elements whose own text a reader sees. */
  readonly textHolders: ReadonlySet<string>;
  /** Before filling: makes the text of each holder the characters that it stands for. */
  prepare?(root: Element): void;
  /** After filling: writes breaks, tabs and spaces as the format wants them, and mends what loops left empty. */
  finish?(root: Element): void;
}

export interface OfficeFormat {
  /** As in "this is not a Word document". */
  readonly title: string;
  /** The names of the parts to fill, the body first. `read` gives a part's XML, if it exists. */
  partsToFill(names: readonly string[], read: (name: string) => Element | undefined): string[];
  vocabulary(root: Element): Vocabulary;
  readonly ids: readonly IdKind[];
}

export function roleMap(namesByRole: Partial<Record<Role, string[]>>): Map<string, Role> {
  return new Map(Object.entries(namesByRole).flatMap(([role, names]) => names.map((name) => [name, role as Role])));
}

// Works out the members of the JSON object that each row is written as.
import type { Piece } from "./row-template.js";

export interface Member {
  readonly key: string;
  /** The field that holds its value, if there is one. */
  index?: number;
  readonly children: Map<string, Member>;
}

/** Keys must be unique. With `nest`, `a.b` is a member of `a`; a name with an empty part, like `No.`, stays whole. */
export function memberTree(keys: readonly string[], fields: readonly number[], nest: boolean): Member {
  const root: Member = { key: "", children: new Map() };
  for (const index of fields) {
    const path = keys[index]!.split(".");
    let member = root;
    for (const key of nest && !path.includes("") ? path : [keys[index]!]) {
      if (!member.children.has(key)) member.children.set(key, { key, children: new Map() });
      member = member.children.get(key)!;
    }
    member.index = index;
  }
  return root;
}

/** All members below this one, at any depth. */
export function descendants({ children }: Member): Member[] {
  return [...children.values()].flatMap((child) => [child, ...descendants(child)]);
}

/** Returns the form of a field's cell, or undefined if the members below it take its place. */
export type FormOf = (index: number) => number | undefined;

export function objectPieces({ children }: Member, formOf: FormOf): Piece[] {
  const members = [...children.values()].flatMap((member, position) => {
    const { key, index } = member;
    const form = index === undefined ? undefined : formOf(index);
    const value = form === undefined ? objectPieces(member, formOf) : [{ index: index!, form }];
    return [`${position === 0 ? "" : ","}${JSON.stringify(key)}:`, ...value];
  });
  return ["{", ...members, "}"];
}

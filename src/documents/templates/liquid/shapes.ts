// The static type of a value, known before any row is read. It is enough to check property names.
import type { Header } from "../../../core/table/index.js";
import { unknownName } from "./errors.js";
import { SEARCHES } from "./filters/lists.js";
import { statisticFilters } from "./filters/statistics.js";

/** Undefined if nothing is known. */
export type Shape =
  | { readonly kind: "text" }
  | { readonly kind: "list"; readonly item: Shape }
  | { readonly kind: "row"; readonly header: Header }
  | { readonly kind: "object"; readonly members: ReadonlyMap<string, Shape> }
  | undefined;

export const TEXT: Shape = { kind: "text" };
export const LIST_PROPERTIES = ["size", "first", "last"];

const KEEP_ITEMS = new Set("where reject sort sort_natural reverse uniq compact slice pop shift".split(" "));
const PICK_ITEM = new Set(["first", "last", "find"]);

/** The filters whose first argument names a field of each item. */
export const BY_PROPERTY = new Set([
  ...Object.keys({ ...SEARCHES, ...statisticFilters }),
  "map",
  "sort",
  "sort_natural",
  "uniq",
]);

function objectShape(members: Record<string, Shape>): Shape {
  return { kind: "object", members: new Map(Object.entries(members)) };
}

export function loopShape(...more: string[]): Shape {
  const names = [..."index index0 rindex rindex0 first last length name parentloop".split(" "), ...more];
  return objectShape(Object.fromEntries(names.map((name) => [name, undefined])));
}

export function constantShape(value: unknown): Shape {
  if (typeof value === "string") return TEXT;
  if (typeof value !== "object" || value === null || Array.isArray(value)) return undefined;
  return objectShape(Object.fromEntries(Object.entries(value).map(([key, item]) => [key, constantShape(item)])));
}

export function itemShape(shape: Shape): Shape {
  return shape?.kind === "list" ? shape.item : shape?.kind === "row" ? TEXT : undefined;
}

/** Throws if the shape has no such property. `key` is undefined if it is computed at run time. */
export function propertyShape(shape: Shape, key: string | number | undefined): Shape {
  if (!shape || key === undefined) return undefined;
  if (typeof key === "number") {
    if (shape.kind === "row" && (key >= shape.header.width || -key > shape.header.width)) {
      throw new Error(`a row has no cell ${key}; they are numbered from 0 to ${shape.header.width - 1}`);
    }
    return itemShape(shape);
  }
  if (shape.kind === "row" && shape.header.find(key) >= 0) return TEXT;
  if (shape.kind === "object" && shape.members.has(key)) return shape.members.get(key);
  if (key === "size" || key === "length") return undefined;
  if (LIST_PROPERTIES.includes(key)) return itemShape(shape);
  if (shape.kind === "row") throw shape.header.unknown(key);
  throw unknownName("property", key, shape.kind === "object" ? [...shape.members.keys()] : LIST_PROPERTIES);
}

export function filteredShape(filter: string, input: Shape): Shape {
  const name = filter.replace(/_exp$/, "");
  if (input?.kind !== "list") return undefined;
  if (name === "group_by") return { kind: "list", item: objectShape({ name: undefined, items: input }) };
  return KEEP_ITEMS.has(name) ? input : PICK_ITEM.has(name) ? input.item : undefined;
}

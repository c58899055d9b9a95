// The values of a template's names and filters. Each prints as text, but also keeps its field, exact number or
// escaping.
import type { Place } from "../../../core/diagnostics/index.js";
import type { Table } from "../../../core/table/index.js";
import type { Decimal } from "../../../core/values/index.js";

/** liquidjs asks a `Drop` for its `valueOf`. This class becomes one when the library is loaded. */
export abstract class Scalar {
  abstract readonly text: string;

  valueOf(): string | number {
    return this.text;
  }

  toString(): string {
    return this.text;
  }
}

export interface Field {
  readonly table: Table;
  readonly index: number;
  readonly raw: boolean;
}

/** A cell of a table. Its field decides how it is read as a number or a date. */
export class Cell extends Scalar {
  constructor(
    readonly text: string,
    readonly field: Field,
    readonly place: () => Place,
  ) {
    super();
  }
}

/** The result of arithmetic. */
export class ExactNumber extends Scalar {
  constructor(readonly exact: Decimal) {
    super();
  }

  get text(): string {
    return this.exact.toString();
  }

  override valueOf(): number {
    return this.exact.toNumber();
  }
}

export interface Part {
  readonly text: string;
  readonly exempt: boolean;
}

/** Text in which some parts are markup. The rest is escaped once, when printed, whatever filters it passes through. */
export class Markup extends Scalar {
  readonly text: string;

  constructor(readonly parts: readonly Part[]) {
    super();
    this.text = parts.map((part) => part.text).join("");
  }
}

/** A list of cells that can also be indexed by field name. */
export class CellList extends Array<Cell> {
  declare table: Table;

  static override get [Symbol.species](): ArrayConstructor {
    return Array;
  }
}

export function exempt(text: string): Markup {
  return new Markup([{ text, exempt: true }]);
}

/** Liquid's `nil` is an object that stands for null. */
export function isNil(value: unknown): boolean {
  return value === undefined || value === null || (value as object).valueOf?.() === null;
}

export function isTrue(value: unknown): boolean {
  return value instanceof Scalar ? value.text !== "" : !isNil(value) && value !== false && value !== "";
}

export function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  if (value instanceof Scalar) return value.text;
  if (Array.isArray(value)) return value.map(textOf).join("");
  if (isNil(value)) return "";
  const primitive = (value as object).valueOf() as string | number | boolean | object;
  return typeof primitive === "object" ? JSON.stringify(plain(value)) : String(primitive);
}

export function listOf(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : isNil(value) ? [] : [value];
}

/** The value as liquidjs's own filters expect it. */
export function plain(value: unknown): unknown {
  if (value instanceof ExactNumber && String(value.valueOf()) === value.text) return value.valueOf();
  if (value instanceof Scalar) return value.text;
  if (Array.isArray(value)) return value.map(plain);
  if (isNil(value)) return value && null;
  if (Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, plain(item)]));
}

export function partsOf(value: unknown): readonly Part[] {
  if (value instanceof Markup) return value.parts;
  if (Array.isArray(value) && value.length > 0) return partsOf(joined(value));
  return [{ text: textOf(value), exempt: value instanceof Cell && value.field.raw }];
}

/** Merges adjacent parts of the same kind, since an escape may depend on the next character. */
export function fromParts(parts: Iterable<Part>): Markup | string {
  const merged: Part[] = [];
  for (const part of parts) {
    const last = merged.at(-1);
    if (last?.exempt === part.exempt) merged[merged.length - 1] = { text: last.text + part.text, exempt: part.exempt };
    else merged.push(part);
  }
  return merged.some((part) => part.exempt) ? new Markup(merged) : (merged[0]?.text ?? "");
}

export function joined(values: readonly unknown[], separator: unknown = ""): Markup | string {
  const between = separator === "" ? [] : partsOf(separator);
  return fromParts(values.flatMap((value, at) => (at > 0 ? [...between, ...partsOf(value)] : partsOf(value))));
}

/** A substring of a value. A substring of a cell keeps the cell's field and location. */
export function pieceOf(value: unknown, start: number, end: number): unknown {
  if (value instanceof Cell) return new Cell(value.text.slice(start, end), value.field, value.place);
  let at = 0;
  return fromParts(
    partsOf(value).flatMap((part) => {
      const text = part.text.slice(Math.max(start - at, 0), Math.max(end - at, 0));
      at += part.text.length;
      return text === "" ? [] : [{ text, exempt: part.exempt }];
    }),
  );
}

export function splitValue(value: unknown, separator: RegExp): unknown[] {
  const text = textOf(value);
  const pieces: unknown[] = [];
  let start = 0;
  for (const match of text.matchAll(separator)) {
    pieces.push(pieceOf(value, start, match.index));
    start = match.index + match[0].length;
  }
  return [...pieces, pieceOf(value, start, text.length)];
}

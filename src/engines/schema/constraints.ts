// The constraints of Table Schema, as checks of one cell.
import { userPattern } from "../../core/table/index.js";
import { keyOf, readEitherWay, type CellType } from "./cell-type.js";
import { JsonNumber, type Descriptor } from "./descriptor.js";

/** A constraint on one cell that has its field's type. */
export interface Rule {
  readonly name: string;
  holds(value: string, cell: string): boolean;
}

/** A string is spelled like a cell. A JSON number or boolean is not subject to the field's marks and words. */
function valueOf(given: unknown, type: CellType): string | undefined {
  if (typeof given === "string") return readEitherWay(type, given);
  const text = given instanceof JsonNumber ? given.text : typeof given === "boolean" ? String(given) : undefined;
  return text === undefined ? undefined : (type.readDefault?.(text) ?? type.read(text));
}

function enumRule(constraints: Descriptor, type: CellType): Rule | undefined {
  const keys = constraints.list("enum")?.map((given) => {
    const value = valueOf(given, type);
    if (value === undefined) throw constraints.wrong("enum", "values of the field's type");
    return keyOf(type, value);
  });
  const allowed = new Set(keys);
  return keys && { name: "enum", holds: (value) => allowed.has(keyOf(type, value)) };
}

function patternRule(constraints: Descriptor): Rule | undefined {
  const source = constraints.text("pattern");
  if (source === undefined) return undefined;
  const pattern = userPattern(source, { unicodeWords: true });
  if (typeof pattern === "string") throw constraints.wrong("pattern", `a regular expression (${pattern})`);
  const whole = new RegExp(`^(?:${pattern.source})$`, pattern.flags);
  return { name: "pattern", holds: (_, cell) => whole.test(cell) };
}

function boundRule(constraints: Descriptor, type: CellType, name: string, side: 1 | -1): Rule | undefined {
  const given = constraints.get(name);
  if (given === undefined) return undefined;
  if (!type.compare) throw constraints.wrong(name, "the field a type of numbers, dates or times");
  // An integer may have a bound such as 1e6 or 0.5.
  const bound = given instanceof JsonNumber && type.key ? given.text : valueOf(given, type);
  if (bound === undefined) throw constraints.wrong(name, "a value of the field's type");
  return { name, holds: (value) => side * type.compare!(value, bound) >= 0 };
}

/** Counts characters, of which an emoji is one. */
function lengthRule(constraints: Descriptor, name: string, side: 1 | -1): Rule | undefined {
  const bound = constraints.count(name);
  if (bound === undefined) return undefined;
  return { name, holds: (_, cell) => side * (cell.replace(/[\udc00-\udfff]/g, "").length - bound) >= 0 };
}

/** In the order in which they are tried. */
export function rulesOf(constraints: Descriptor, type: CellType): Rule[] {
  return [
    enumRule(constraints, type),
    patternRule(constraints),
    boundRule(constraints, type, "minimum", 1),
    boundRule(constraints, type, "maximum", -1),
    lengthRule(constraints, "minLength", 1),
    lengthRule(constraints, "maxLength", -1),
  ].filter((rule) => rule !== undefined);
}

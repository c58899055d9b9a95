// The constraints of Table Schema, as checks of one cell.
import { messageOf } from "../../core/diagnostics/index.js";
import { userPattern } from "../../core/table/index.js";
import { keyOf, readGiven, type CellType } from "./cell-type.js";
import type { Descriptor } from "./descriptor.js";
import { JsonNumber, isObject } from "./json.js";

/** A constraint on one cell that has its field's type. */
export interface Rule {
  readonly name: string;
  holds(value: string, cell: string): boolean;
}

function oneOfRule(owner: Descriptor, type: CellType, name: string, values: unknown[] | undefined): Rule | undefined {
  const keys = values?.map((given) => {
    const value = readGiven(type, given);
    if (value === undefined) throw owner.wrong(name, "values of the field's type");
    return keyOf(type, value);
  });
  const allowed = new Set(keys);
  return keys && { name, holds: (value) => allowed.has(keyOf(type, value)) };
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
  if (!type.compare) throw constraints.wrong(name, "the field a type of numbers, dates, times or durations");
  // An integer may have a bound such as 1e6 or 0.5.
  const bound = given instanceof JsonNumber && type.isNumeric ? given.text : readGiven(type, given);
  if (bound === undefined) throw constraints.wrong(name, "a value of the field's type");
  if (name.startsWith("exclusive")) return { name, holds: (value) => side * type.compare!(value, bound) > 0 };
  return { name, holds: (value) => side * type.compare!(value, bound) >= 0 };
}

/** Counts the items of a collection, or else characters, of which an emoji is one. */
function lengthRule(constraints: Descriptor, type: CellType, name: string, side: 1 | -1): Rule | undefined {
  const bound = constraints.count(name);
  if (bound === undefined) return undefined;
  if (type.length) return { name, holds: (value) => side * (type.length!(value) - bound) >= 0 };
  return { name, holds: (_, cell) => side * (cell.replace(/[\udc00-\udfff]/g, "").length - bound) >= 0 };
}

async function jsonSchemaRule(constraints: Descriptor, type: CellType): Promise<Rule | undefined> {
  const name = "jsonSchema";
  const given = constraints.get(name);
  if (given === undefined) return undefined;
  if (!type.toJson) throw constraints.wrong(name, "the field the type object or array");
  if (!isObject(given)) throw constraints.wrong(name, "a JSON Schema, as {...}");
  const { Validator } = await import("@cfworker/json-schema");
  const draft = (["4", "7"] as const).find((number) => String(given.$schema).includes(`draft-0${number}`));
  // The library finds a fault in the JSON Schema only when a value leads it there.
  const guarded = <Result>(run: () => Result): Result => {
    try {
      return run();
    } catch (error) {
      throw constraints.wrong(name, `a valid JSON Schema that refers to no other (${messageOf(error).split("\n")[0]})`);
    }
  };
  const validator = guarded(() => new Validator(JSON.parse(JSON.stringify(given)) as object, draft ?? "2020-12"));
  return { name, holds: (value) => guarded(() => validator.validate(type.toJson!(value)).valid) };
}

/** In the order in which they are tried. */
export async function rulesOf(field: Descriptor, constraints: Descriptor, type: CellType): Promise<Rule[]> {
  // The order of categories means nothing to a check.
  field.flag("categoriesOrdered");
  return [
    oneOfRule(field, type, "categories", field.labelled("categories")),
    oneOfRule(constraints, type, "enum", constraints.list("enum")),
    patternRule(constraints),
    boundRule(constraints, type, "minimum", 1),
    boundRule(constraints, type, "maximum", -1),
    boundRule(constraints, type, "exclusiveMinimum", 1),
    boundRule(constraints, type, "exclusiveMaximum", -1),
    lengthRule(constraints, type, "minLength", 1),
    lengthRule(constraints, type, "maxLength", -1),
    await jsonSchemaRule(constraints, type),
  ].filter((rule) => rule !== undefined);
}

// Checks what was given for options against their declarations, and converts it.
import { quoted, usageError, didYouMean } from "../diagnostics/index.js";
import type { Header } from "./header.js";
import { flagName, type Option, type OptionValues, type Options } from "./options.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const SIZE = /^(\d+(?:\.\d+)?)\s*(?:([KMG])i?)?B?$/i;

function toNumber(flag: string, declared: Option, given: unknown): number {
  const text = String(given);
  let value = NUMBER.test(text) ? Number(text) : NaN;
  let wanted = "a number";
  if (declared.type === "size") {
    const [, amount, unit = " "] = SIZE.exec(text) ?? [];
    value = Math.floor(Number(amount) * 1024 ** " KMG".indexOf(unit.toUpperCase()));
    wanted = "a size such as 4096 or 64M";
  } else if (declared.type === "integer") {
    if (!Number.isSafeInteger(value)) value = NaN;
    wanted = "a whole number";
  }
  const { min = -Infinity, max = Infinity } = declared;
  if (Number.isFinite(value) && value >= min && value <= max) return value;
  const isSize = declared.type === "size";
  const from = min > -Infinity && !isSize ? ` from ${min}` : "";
  const upTo = isSize ? `, up to ${max / 2 ** 20}M` : ` up to ${max}`;
  throw usageError(`${flag} cannot be ${quoted(text)}`, `give ${wanted}${from}${max < Infinity ? upTo : ""}`);
}

function convert(flag: string, declared: Option, given: unknown): unknown {
  if (declared.type === "flag") {
    if (typeof given !== "boolean") throw usageError(`${flag} takes no value`, "give it alone");
    return given;
  }
  if (declared.type !== "text") return toNumber(flag, declared, given);
  if (typeof given !== "string" && typeof given !== "number")
    throw usageError(`${flag} needs text`, "give it a string");
  const text = declared.synonyms?.get(String(given)) ?? String(given);
  const { choices } = declared;
  if (choices && !choices.includes(text)) {
    const guess = didYouMean(text, choices);
    throw usageError(
      `${flag} cannot be ${quoted(text)}`,
      `choose from ${choices.join(", ")}${guess ? `; ${guess}` : ""}`,
    );
  }
  return text;
}

function resolveOne(flag: string, declared: Option, given: unknown): unknown {
  const values: unknown[] = given === undefined ? [] : Array.isArray(given) ? given : [given];
  if (values.length === 0) {
    if (declared.required) throw usageError(`${flag} is required`, `add ${flag} ${declared.placeholder ?? "VALUE"}`);
    return declared.default ?? (declared.repeats ? [] : declared.type === "flag" ? false : undefined);
  }
  if (declared.repeats) return values.map((value) => convert(flag, declared, value));
  if (new Set(values).size > 1) throw usageError(`${flag} is given more than once`, "give one value");
  return convert(flag, declared, values[0]);
}

/** `given` holds a value, or a list of them, under each option's key. Keys that are not declared are ignored. */
export function resolveOptions<Declared extends Options>(
  declared: Declared,
  given: Readonly<Record<string, unknown>>,
): OptionValues<Declared> {
  const values: Record<string, unknown> = {};
  for (const key in declared) values[key] = resolveOne(flagName(key), declared[key]!, given[key]);
  return values as OptionValues<Declared>;
}

/** A step's options as its command gets them, with every list written out. */
export function withListsExpanded(
  declared: Options | undefined,
  values: OptionValues<Options>,
  inputs: readonly Header[],
): OptionValues<Options> {
  const [first = inputs[0]!, ...others] = inputs.filter((header) => header.width > 0);
  const expanded: Record<string, unknown> = { ...values };
  for (const [key, { expand }] of Object.entries(declared ?? {})) {
    if (expand) expanded[key] = (values[key] as readonly string[]).flatMap((list) => expand(list, [first, ...others]));
  }
  return expanded;
}

function isGiven(value: unknown): boolean {
  return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false;
}

/** The key of the one option among `keys` that is given, if any. Two are an error. */
export function atMostOneOf<Values extends object, Key extends keyof Values & string>(
  options: Values,
  keys: readonly Key[],
): Key | undefined {
  const given = keys.filter((key) => isGiven(options[key]));
  if (given.length > 1) throw usageError(`${given.map(flagName).join(" and ")} do not go together`, "give one of them");
  return given[0];
}

/** The key of the one option among `keys` that is given. None or two are an error. */
export function exactlyOneOf<Values extends object, Key extends keyof Values & string>(
  options: Values,
  keys: readonly Key[],
): Key {
  const key = atMostOneOf(options, keys);
  if (key === undefined) throw usageError("an option is missing", `give one of ${keys.map(flagName).join(", ")}`);
  return key;
}

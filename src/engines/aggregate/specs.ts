// What `-a [NAME=]FUNCTION:FIELD` asks for.
import { didYouMean, quoted, usageError } from "../../core/diagnostics/index.js";
import { option, type Header } from "../../core/table/index.js";

const NAMED = "count missing distinct sum mean min max median var sd pvar psd first last mode list".split(" ");
const OF_TEXT = "count missing distinct first last mode list".split(" ");
const PERCENTILE = /^p(100|[1-9]?\d(?:\.\d+)?)$/;

export const FUNCTIONS_HELP =
  "The functions are count, missing, distinct, sum, mean, min, max, median, p0 to p100, var, sd, pvar, psd, first, " +
  "last, mode and list. All leave missing cells out.";

export const aggOption = {
  agg: option.texts({
    short: "a",
    placeholder: "[NAME=]FUNCTION:FIELD",
    complete: "aggregate",
    suggestions: NAMED,
    help: "Compute this; a bare count counts rows",
  }),
};

/** For a command that applies each function to whole fields. */
export const functionsOption = {
  agg: option.texts({ short: "a", placeholder: "FUNCTION", suggestions: NAMED, help: "Compute this instead" }),
};

export interface AggregateSpec {
  /** NAME, if it was given. */
  readonly name: string | undefined;
  readonly function: string;
  /** Undefined for a bare function. */
  readonly field: string | undefined;
}

/** Functions that a command has beside the aggregates. */
export interface ExtraFunctions {
  /** For messages. */
  readonly names: readonly string[];
  /** Those that take no field. */
  readonly bare?: readonly string[];
  has(name: string): boolean;
}

/** 50 for `median`, 90 for `p90`. */
export function percentOf(name: string): number | undefined {
  const digits = name === "median" ? "50" : PERCENTILE.exec(name)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** What a function needs cells to be. `order` is numbers or dates. */
export type RequiredInput = "text" | "order" | "number";

export function requiredInputOf(name: string): RequiredInput {
  return OF_TEXT.includes(name) ? "text" : name === "min" || name === "max" ? "order" : "number";
}

export function isAggregate(name: string): boolean {
  return NAMED.includes(name) || PERCENTILE.test(name);
}

export function checkFunction(name: string, extra?: ExtraFunctions): void {
  if (isAggregate(name) || extra?.has(name)) return;
  const known = [...NAMED, "p0 to p100", ...(extra?.names ?? [])];
  const guess = /^(avg|average)$/i.test(name) ? 'did you mean "mean"?' : didYouMean(name, known, quoted);
  throw usageError(`no function ${quoted(name)}`, guess ?? `the functions are ${known.join(", ")}`);
}

export function parseAggregate(text: string, extra?: ExtraFunctions): AggregateSpec {
  const isFunction = (name: string): boolean => isAggregate(name) || extra?.has(name) === true;
  // In `sum:a=b` the sign belongs to the field.
  const equals = isFunction(text.split(":")[0]!) ? -1 : text.indexOf("=");
  if (equals === 0) throw usageError(`-a ${quoted(text)} has an empty name`, "write NAME=FUNCTION:FIELD");
  const call = text.slice(equals + 1);
  const colon = call.indexOf(":");
  const name = colon < 0 ? call : call.slice(0, colon);
  checkFunction(name, extra);
  const isBare = extra?.bare?.includes(name) === true;
  if (colon >= 0 && isBare) throw usageError(`${name} takes no field`, `write -a ${name}`);
  if (colon < 0 && !isBare && name !== "count") throw usageError(`${name} needs a field`, `write -a ${name}:FIELD`);
  return {
    name: equals < 0 ? undefined : text.slice(0, equals),
    function: name,
    field: colon < 0 ? undefined : call.slice(colon + 1),
  };
}

/** The name of the result's field, which may yet be taken. */
export function aggregateName(spec: AggregateSpec, header: Header): string {
  if (spec.name !== undefined) return spec.name;
  return spec.field === undefined ? spec.function : `${header.names[header.indexOf(spec.field)]}_${spec.function}`;
}

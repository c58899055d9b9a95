// What `-a [NAME=]FUNCTION:FIELD` asks for.
import { didYouMean, quoted, usageError } from "../../core/diagnostics/index.js";
import { expandFields, option, type Header } from "../../core/table/index.js";

const NAMED = "count missing distinct sum mean min max median var sd pvar psd first last mode list".split(" ");
const OF_TEXT = "count missing distinct first last mode list".split(" ");
const OF_FEW_NUMBERS = "count missing sum mean min max var pvar sd psd".split(" ");
/** These depend on the order of all cells. */
const IN_ORDER = ["first", "last", "mode", "list"];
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
    help: "Compute this; mean,max:a,b gives four results, and a bare count counts rows",
  }),
};

/** The names in `mean,max`. */
export function functionsIn(list: string): string[] {
  return list.split(",").map((name) => name.trim());
}

/** For a command that applies each function to whole fields. */
export const functionsOption = {
  agg: option.texts({
    short: "a",
    placeholder: "FUNCTIONS",
    suggestions: NAMED,
    expand: functionsIn,
    help: "Compute these instead",
  }),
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

/** Whether a group's state is a few numbers, however many rows it has. */
export function keepsNumbers(name: string): boolean {
  return OF_FEW_NUMBERS.includes(name);
}

/** Whether the state of some rows can be added to that of others. */
export function isMergeable(spec: Pick<AggregateSpec, "function">): boolean {
  return !IN_ORDER.includes(spec.function);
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

function parseList(text: string, header: Header | undefined, extra: ExtraFunctions | undefined): AggregateSpec[] {
  const isFunction = (name: string): boolean => isAggregate(name) || extra?.has(name) === true;
  // In `sum:a=b` the sign belongs to the field.
  const equals = functionsIn(text.split(":")[0]!).every(isFunction) ? -1 : text.indexOf("=");
  if (equals === 0) throw usageError(`-a ${quoted(text)} has an empty name`, "write NAME=FUNCTION:FIELD");
  const call = text.slice(equals + 1);
  const colon = call.indexOf(":");
  const functions = functionsIn(colon < 0 ? call : call.slice(0, colon));
  for (const name of functions) {
    checkFunction(name, extra);
    const isBare = extra?.bare?.includes(name) === true;
    if (colon >= 0 && isBare) throw usageError(`${name} takes no field`, `write -a ${name}`);
    if (colon < 0 && !isBare && name !== "count") throw usageError(`${name} needs a field`, `write -a ${name}:FIELD`);
  }
  const list = call.slice(colon + 1);
  const fields = colon < 0 ? [undefined] : header ? expandFields(list, [header]) : [list];
  const name = equals < 0 ? undefined : text.slice(0, equals);
  const specs = fields.flatMap((field) => functions.map((applied) => ({ name, function: applied, field })));
  const second = fields.find((field) => field && header?.find(field) === -1 && isFunction(field.split(":")[0]!));
  if (second?.includes(":"))
    throw usageError(`-a ${quoted(text)} has a function among its fields`, `give it an -a of its own: -a ${second}`);
  if (name !== undefined && specs.length > 1)
    throw usageError(
      `-a ${quoted(text)} gives one name to ${specs.length} results`,
      "drop the name, or give an -a for each",
    );
  return specs;
}

/** Each function of `mean,max:a,b` for each field. With no header, the fields stay one list, which serves for checks. */
export function parseAggregates(texts: readonly string[], header?: Header, extra?: ExtraFunctions): AggregateSpec[] {
  return texts.flatMap((text) => parseList(text, header, extra));
}

/** The name of the result's field, which may yet be taken. */
export function aggregateName(spec: AggregateSpec, header: Header): string {
  if (spec.name !== undefined) return spec.name;
  return spec.field === undefined ? spec.function : `${header.names[header.indexOf(spec.field)]}_${spec.function}`;
}

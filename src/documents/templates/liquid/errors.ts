// Turns liquidjs's errors into csvu errors with a file, a line and a hint.
import type { LiquidError, Token } from "liquidjs";
import { CsvuError, didYouMean, errorAt, messageOf, quoted, type Place } from "../../../core/diagnostics/index.js";
import type { TemplateSettings } from "../template.js";

/** Only the tokens of included files have a `file`. */
export function placeOf(token: Token, settings: TemplateSettings): Place {
  const line = token.getPosition()[0]!;
  return token.file ? { file: token.file, line } : { file: settings.name, line: line + settings.firstLine - 1 };
}

export function unknownName(kind: string, name: string, known: readonly string[]): CsvuError {
  const hint = didYouMean(name, known, quoted) ?? "check its spelling";
  return new CsvuError(`no ${kind} ${quoted(name)}`, { code: "field", hint });
}

/** Copies an error with `place` as its location. */
function movedTo(place: Place, error: unknown): CsvuError {
  return errorAt(place, messageOf(error), { code: error instanceof CsvuError ? error.code : "usage", cause: error });
}

interface KnownNames {
  readonly filters: object;
  readonly tags: object;
}

interface Places {
  /** The location for an error to which liquidjs gave none. */
  readonly template?: Place;
  /** The location for a bad value that is not a cell. */
  readonly row?: Place;
}

/** An error about a value is reported at the input's line, and any other error at the template's line. */
export function toCsvuError(
  error: unknown,
  settings: TemplateSettings,
  known: KnownNames,
  { template, row }: Places = {},
): unknown {
  const { token } = error as Partial<LiquidError>;
  const place = token ? placeOf(token, settings) : template;
  if (!place) return error;
  let cause = error;
  while ((cause as LiquidError).originalError) cause = (cause as LiquidError).originalError;
  cause = settings.limits.explain(cause);
  if (cause instanceof CsvuError) {
    if (!row || (cause.code !== "value" && cause.code !== "conflict")) return movedTo(place, cause);
    return cause.file === undefined ? movedTo(row.file === undefined ? place : row, cause) : cause;
  }
  const message = messageOf(cause)
    .replace(/(, file:.*)?, line:\d+, col:\d+$/, "")
    .replace(/\s*\n\s*/g, " ");
  const [, filter, tag] = /^undefined filter: (.*)|^tag "(.*)" not found/.exec(message) ?? [];
  if (filter) return movedTo(place, unknownName("filter", filter, Object.keys(known.filters)));
  if (tag && !/^(end|els|when)/.test(tag)) return movedTo(place, unknownName("tag", tag, Object.keys(known.tags)));
  if (tag)
    return errorAt(place, `${quoted(tag)} does not belong to any open tag`, {
      code: "usage",
      hint: "check the tags above it",
    });
  const fault = message.includes("call stack") ? "files include each other without end" : message;
  return errorAt(place, fault, { code: "usage", hint: "correct the template", cause });
}

// How each command differs under its legacy name. A command that is not listed only gains the old flags and OUTPUT.
import { exactlyOneOf, type Command, type Options } from "../../core/table/index.js";
import type { Host } from "../../io/host.js";
import type { StepRequest } from "../../run/plan.js";
import { CSV2LATEX } from "./csv2latex.js";
import { leadingIntegerRuns, leadingTotals } from "./leading-numbers.js";
import { dumpLines, fieldNameLines, hashLines, inEnvelope, rowLines, tableLines } from "./reports.js";
import { withoutNewFields, numberedFromZero, legacyCards, plainTemplate, silent, withRowHeader } from "./results.js";

/** Options by key, as parsed: `true` for a flag, otherwise a list of texts. */
export type Given = Record<string, unknown>;

/** An argument after INPUT that stands for an option. If the option repeats, it takes all that are left. */
interface PositionalOption {
  readonly key: string;
  /** Another option that, if given, means that this argument is not expected. */
  readonly unless?: string;
  /** Takes one argument although the option repeats, so that the next is OUTPUT. */
  readonly once?: boolean;
}

export interface Quirks {
  readonly positionalOptions?: readonly PositionalOption[];
  /** Options that exist only under this name. They override shared ones with the same spelling. */
  readonly options?: Options;
  /** Values for the options that are not given. */
  readonly defaults?: Readonly<Given>;
  /** Changes what was given, before the defaults apply, such as to turn an extra option into a shared one. */
  rewrite?(given: Given): void;
  /** Changes the request just before it runs, for settings that depend on the input. */
  readonly prepare?: (request: StepRequest, host: Host) => Promise<StepRequest>;
  /** The page that describes this name, if it is not one of App::CSVUtils. */
  readonly guide?: string;
  /** Replaces parts of the declaration, to give the old result. */
  wrap?(command: Command): Partial<Command>;
  /** Like `wrap`, but only for text and JSON: another format gives the command's own result. */
  report?(command: Command): Partial<Command>;
  /** Takes OUTPUT although it has two inputs or writes no table. */
  readonly takesOutput?: boolean;
}

const FIELD: PositionalOption = { key: "field" };
const CODE: PositionalOption = { key: "eval" };
const BY_CODE_POINTS: Quirks = {
  rewrite(given) {
    if (given.byField !== undefined) given.asText = true;
  },
};

/** Keyed by the command's main name, so that its aliases share the quirks. */
export const QUIRKS: Readonly<Record<string, Quirks>> = {
  "add-fields": {
    positionalOptions: [FIELD],
    // Any text is a name there, even one that looks like an assignment.
    wrap: (command) => ({ check: (options, args) => command.check?.({ ...options, field: [] }, args) }),
  },
  avg: { wrap: () => leadingTotals((sum) => sum.mean) },
  "check-field-values": { positionalOptions: [FIELD] },
  "convert-to-hash": { positionalOptions: [{ key: "dataRow", unless: "rowNumber" }], report: hashLines },
  csv2td: { report: rowLines },
  csv2vcf: { wrap: legacyCards },
  dump: { report: dumpLines },
  "fill-cells": { wrap: numberedFromZero },
  "fill-template": { wrap: plainTemplate, takesOutput: true },
  "find-values": { positionalOptions: [FIELD, { key: "value" }] },
  freqtable: {
    positionalOptions: [{ key: "field", unless: "key", once: true }],
    wrap: (command) => ({
      check(options, args) {
        exactlyOneOf(options, ["field", "key"]);
        command.check?.(options, args);
      },
    }),
    report: tableLines,
  },
  "get-cells": { positionalOptions: [{ key: "coordinate" }], report: inEnvelope },
  info: { report: tableLines },
  intrange: { wrap: leadingIntegerRuns },
  "list-field-names": { report: fieldNameLines },
  "lookup-fields": { wrap: withoutNewFields, takesOutput: true },
  "munge-field": { positionalOptions: [{ ...FIELD, once: true }, CODE] },
  "munge-rows": { positionalOptions: [CODE] },
  "select-rows": { positionalOptions: [{ key: "dataRow", unless: "rowSpec" }] },
  "sort-fields-by-example": { positionalOptions: [FIELD] },
  "sort-fields-by-spec": { positionalOptions: [{ key: "spec" }] },
  "sort-rows": BY_CODE_POINTS,
  "sorted-rows": BY_CODE_POINTS,
  split: { wrap: silent },
  sum: { wrap: () => leadingTotals((sum) => sum.total) },
  "to-latex": CSV2LATEX,
  transpose: { wrap: withRowHeader },
  uniq: { positionalOptions: [FIELD], defaults: { report: true } },
};

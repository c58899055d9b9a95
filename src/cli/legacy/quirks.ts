// How each command differs under its legacy name. One that is not listed only gains the old flags and OUTPUT.
import type { Command, Options } from "../../core/table/index.js";
import type { Host } from "../../io/host.js";
import type { StepRequest } from "../../run/plan.js";
import { CSV2LATEX } from "./csv2latex.js";
import { leadingIntegerRuns, leadingTotals } from "./leading-numbers.js";
import { dumpLines, fieldNameLines, hashLines, inEnvelope, rowLines, tableLines } from "./reports.js";
import { addingNoField, fromField0, oldCards, plainTemplate, silent, withRowHeader } from "./results.js";

/** Options by key, as parsed: `true` for a flag, otherwise a list of texts. */
export type Given = Record<string, unknown>;

/** An argument after INPUT that stands for an option. If the option repeats, it takes all that are left. */
export interface Slot {
  readonly key: string;
  /** Another option that makes it needless. */
  readonly unless?: string;
}

export interface Quirks {
  readonly slots?: readonly Slot[];
  /** Options that exist only under this name. They win over shared ones with the same spelling. */
  readonly options?: Options;
  /** Values for the options that are not given. */
  readonly defaults?: Readonly<Given>;
  /** Changes what was given, before the defaults apply: for turning an extra option into a shared one. */
  rewrite?(given: Given): void;
  /** Changes the request just before it runs, for what only the input can tell. */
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

const FIELD: Slot = { key: "field" };
const CODE: Slot = { key: "eval" };

/** By the command's own name, so that its aliases share them. */
export const QUIRKS: Readonly<Record<string, Quirks>> = {
  "add-fields": { slots: [FIELD] },
  avg: { wrap: () => leadingTotals((sum) => sum.mean) },
  "check-field-values": { slots: [FIELD] },
  "convert-to-hash": { slots: [{ key: "dataRow", unless: "rowNumber" }], report: hashLines },
  csv2td: { report: rowLines },
  csv2vcf: { wrap: oldCards },
  dump: { report: dumpLines },
  "fill-cells": { wrap: fromField0 },
  "fill-template": { wrap: plainTemplate, takesOutput: true },
  "find-values": { slots: [FIELD, { key: "value" }] },
  freqtable: { slots: [{ key: "field", unless: "key" }], report: tableLines },
  "get-cells": { slots: [{ key: "coordinate" }], report: inEnvelope },
  info: { report: tableLines },
  intrange: { wrap: leadingIntegerRuns },
  "list-field-names": { report: fieldNameLines },
  "lookup-fields": { wrap: addingNoField, takesOutput: true },
  "munge-field": { slots: [FIELD, CODE] },
  "munge-rows": { slots: [CODE] },
  "select-rows": { slots: [{ key: "dataRow", unless: "rowSpec" }] },
  "sort-fields-by-example": { slots: [FIELD] },
  "sort-fields-by-spec": { slots: [{ key: "spec" }] },
  split: { wrap: silent },
  sum: { wrap: () => leadingTotals((sum) => sum.total) },
  "to-latex": CSV2LATEX,
  transpose: { wrap: withRowHeader },
  uniq: { slots: [FIELD], defaults: { report: true } },
};

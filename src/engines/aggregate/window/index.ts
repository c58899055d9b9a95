// Window functions, which add a field that is computed from other rows of the same group.
import { NumberList, RowStore } from "../../../core/spill/index.js";
import { Projection, freeNames, type Context, type Handler, type Row } from "../../../core/table/index.js";
import {
  Aggregates,
  aggregateName,
  isAggregate,
  parseAggregate,
  type AggregateSpec,
  type ExtraFunctions,
  type Groups,
} from "../index.js";
import { groupValue } from "./group-values.js";
import { lead, rank, share } from "./looking-ahead.js";
import { cumsum, delta, lag, movingMean, rowIndex } from "./running.js";
import type { WindowFunction } from "./window-function.js";

const OF_A_FIELD = new Map(Object.entries({ cumsum, lag, lead, delta, share, rank }));
const MOVING_MEAN = /^ma[1-9]\d{0,14}$/;

const FUNCTIONS: ExtraFunctions = {
  names: [...OF_A_FIELD.keys(), "ma3", "index"],
  bare: ["index"],
  has: (name) => OF_A_FIELD.has(name) || MOVING_MEAN.test(name) || name === "index",
};

export function parseWindowSpecs(texts: readonly string[]): AggregateSpec[] {
  return texts.map((text) => parseAggregate(text, FUNCTIONS));
}

/** Writes the input with a new field for each spec. Rows are held only if some function needs later ones. */
export function addWindowFields(context: Context<unknown>, groups: Groups, specs: readonly AggregateSpec[]): Handler {
  const { header, input: table, out, workspace } = context;
  const aggregated = specs.filter((spec) => isAggregate(spec.function));
  const aggregates = new Aggregates(table, workspace, aggregated);
  const functions = specs.map((spec): WindowFunction => {
    const position = aggregated.indexOf(spec);
    if (position >= 0) return groupValue(workspace, (group) => aggregates.result(group, position));
    if (spec.field === undefined) return rowIndex(workspace);
    const source = { table, workspace, index: header.indexOf(spec.field) };
    return OF_A_FIELD.get(spec.function)?.(source) ?? movingMean(source, Number(spec.function.slice("ma".length)));
  });
  const streams = aggregated.length === 0 && !functions.some((one) => one.see);
  const widened = new Projection(workspace, [...header.indexes(), ...specs.map(() => -1)]);
  const held = new RowStore(workspace);
  const groupOfRow = new NumberList(workspace);

  const wanted = specs.map((spec) => aggregateName(spec, header));
  out.header([...header.names, ...freeNames(wanted, header.names)]);

  function write(group: number, row: Row): void {
    const result = widened.of(row);
    for (let at = 0; at < functions.length; at++) result.set(header.width + at, functions[at]!.cell(group, row));
    out.row(result);
  }

  function hold(group: number, row: Row): void {
    aggregates.add(group, row);
    for (const one of functions) one.see?.(group, row);
    groupOfRow.set(held.length, group);
    held.add(row);
  }

  return {
    rows(batch) {
      aggregates.see(batch);
      for (const row of batch) (streams ? write : hold)(groups.add(row), row);
    },
    async end() {
      for (const one of functions) one.settle?.();
      let position = 0;
      for (const row of held) {
        write(groupOfRow.get(position++), row);
        if (out.full) await out.drain();
      }
      aggregates.warnIfTotal(
        groups.size,
        functions.flatMap((one) => one.total?.() ?? []),
      );
    },
  };
}

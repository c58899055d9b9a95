// Window functions, which add a field that is computed from other rows of the same group.
import { NumberList, RowStore } from "../../../core/spill/index.js";
import type { Context, Handler, Header } from "../../../core/table/index.js";
import { withReadings } from "../../../core/values/held-table.js";
import { Classifier, TotalRowDetector } from "../../../core/values/index.js";
import { isAggregate, parseAggregates, type AggregateSpec, type Groups } from "../index.js";
import { FUNCTIONS, definitionOf } from "./definitions.js";
import { WindowFields } from "./window-fields.js";

export function parseWindowSpecs(texts: readonly string[], header?: Header): AggregateSpec[] {
  return parseAggregates(texts, header, FUNCTIONS);
}

/** Writes the input with a new field for each spec. Rows are held only if some function needs later ones. */
export function addWindowFields(context: Context<unknown>, groups: Groups, specs: readonly AggregateSpec[]): Handler {
  const holds = specs.some((spec) => isAggregate(spec.function) || definitionOf(spec.function)?.looksAhead);
  return (holds ? holding : streaming)(context, groups, specs);
}

function fieldsOf({ header }: Context<unknown>, specs: readonly AggregateSpec[]): number[] {
  return specs.flatMap(({ field }) => (field === undefined ? [] : header.indexOf(field)));
}

function streaming(context: Context<unknown>, groups: Groups, specs: readonly AggregateSpec[]): Handler {
  const fields = new WindowFields(context, context.input, specs);
  const lastRow = new TotalRowDetector(context.input, context.workspace, () => fieldsOf(context, specs));
  return {
    rows(batch) {
      lastRow.see(batch);
      for (const row of batch) fields.write(groups.add(row), row);
    },
    end: () => fields.warnIfTotal(lastRow, groups.size),
  };
}

function holding(context: Context<unknown>, groups: Groups, specs: readonly AggregateSpec[]): Handler {
  const { input, out, workspace } = context;
  const indexes = new Set(fieldsOf(context, specs));
  const classifiers = [...indexes].map((index) => new Classifier(input, index));
  const lastRow = new TotalRowDetector(input, workspace, () => [...indexes]);
  const held = new RowStore(workspace);
  const groupOfRow = new NumberList(workspace);
  return {
    rows(batch) {
      lastRow.see(batch);
      for (const row of batch) {
        for (const classifier of classifiers) classifier.see(row);
        groupOfRow.set(held.length, groups.add(row));
        held.add(row);
      }
    },
    async end() {
      const readings = new Map(classifiers.map((classifier) => [classifier.index, classifier.reading()]));
      const fields = new WindowFields(
        context,
        withReadings(input, (index) => readings.get(index)),
        specs,
      );
      let position = 0;
      for (const row of held) fields.see(groupOfRow.get(position++), row);
      fields.settle();
      position = 0;
      for (const row of held) {
        fields.write(groupOfRow.get(position++), row);
        if (out.full) await out.drain();
      }
      fields.warnIfTotal(lastRow, groups.size);
    },
  };
}

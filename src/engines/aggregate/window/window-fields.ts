import { Projection, freeNames, renamedField } from "../../../core/table/index.js";
import type { Context, Field, Row, Table } from "../../../core/table/index.js";
import type { TotalRowDetector } from "../../../core/values/index.js";
import { Aggregates, aggregateName, isAggregate, type AggregateSpec } from "../index.js";
import { resultField } from "../result-field.js";
import { definitionOf } from "./definitions.js";
import { groupValue } from "./group-values.js";
import { rowIndex } from "./running.js";
import type { WindowFunction } from "./window-function.js";

function newField(name: string, spec: AggregateSpec, table: Table): Field {
  const { header } = table;
  if (!definitionOf(spec.function)?.copies) return resultField(name, spec, table);
  return renamedField(header.fields[header.indexOf(spec.field!)]!, name);
}

/** The new fields of a table. Making it writes the header. */
export class WindowFields {
  private readonly aggregates: Aggregates;
  private readonly functions: readonly WindowFunction[];
  private readonly widened: Projection;

  constructor(
    private readonly context: Context<unknown>,
    table: Table,
    specs: readonly AggregateSpec[],
  ) {
    const { workspace, out } = context;
    const { header } = table;
    const aggregated = specs.filter((spec) => isAggregate(spec.function));
    const aggregates = (this.aggregates = new Aggregates(table, workspace, aggregated));
    const wanted = specs.map((spec) => aggregateName(spec, header));
    const fields = freeNames(wanted, header.names).map((name, at) => newField(name, specs[at]!, table));
    this.functions = specs.map((spec): WindowFunction => {
      const { field } = spec;
      const position = aggregated.indexOf(spec);
      if (position >= 0) return groupValue(workspace, (group) => aggregates.result(group, position));
      if (field === undefined) return rowIndex({ workspace });
      const { make, size } = definitionOf(spec.function)!;
      return make({ table, workspace, index: header.indexOf(field), field }, size);
    });
    this.widened = new Projection(workspace, [...header.indexes(), ...specs.map(() => -1)]);
    out.header([...header.fields, ...fields]);
  }

  /** If the rows are held, it gets each of them before `settle`. */
  see(group: number, row: Row): void {
    this.aggregates.add(group, row);
    for (const one of this.functions) one.see?.(group, row);
  }

  settle(): void {
    for (const one of this.functions) one.settle?.();
  }

  write(group: number, row: Row): void {
    const { functions } = this;
    const { header, out } = this.context;
    const result = this.widened.of(row);
    for (let at = 0; at < functions.length; at++) result.set(header.width + at, functions[at]!.cell(group, row));
    out.row(result);
  }

  /** Warns if a field was added up and the last row looks like its total. */
  warnIfTotal(lastRow: TotalRowDetector, groupCount: number): void {
    const totals = [...this.aggregates.totals(groupCount), ...this.functions.flatMap((one) => one.total?.() ?? [])];
    this.aggregates.warnIfTotal(totals, lastRow);
  }
}

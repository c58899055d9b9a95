import { errorAt, quoted } from "../../core/diagnostics/index.js";
import { NumberList, RowStore, keyText } from "../../core/spill/index.js";
import { Projection, defineCommand, emitAll, exactlyOneOf, option } from "../../core/table/index.js";
import type { Batch, Context } from "../../core/table/index.js";
import { Grid } from "../../engines/aggregate/grid.js";
import { Aggregates, FUNCTIONS_HELP, aggOption, groupOptions, parseAggregate } from "../../engines/aggregate/index.js";
import type { AggregateSpec } from "../../engines/aggregate/index.js";
import { namedOrRest } from "../../engines/fields/named-fields.js";

/** What goes into the cells of the grid. */
interface Contents {
  add(batch: Batch): void;
  finish?(): void;
  text(cell: number): string;
}

function copiedCells({ workspace }: Context<unknown>, grid: Grid, field: number, keys: readonly number[]): Contents {
  const value = new Projection(workspace, [field]);
  const values = new RowStore(workspace);
  const references = new NumberList(workspace);
  return {
    add(batch) {
      for (const row of batch) {
        const cell = grid.add(row);
        if (cell < values.length) {
          const { line } = values.get(references.get(cell));
          const message = `a second row for ${quoted(keyText(row, keys))}${line ? `, after line ${line}` : ""}`;
          throw errorAt(row, message, { hint: "combine them with -a, as in -a sum:FIELD, instead of -f" });
        }
        references.set(cell, values.add(value.of(row)));
      }
    },
    text: (cell) => values.get(references.get(cell)).text(0),
  };
}

function computedCells({ input, workspace }: Context<unknown>, grid: Grid, spec: AggregateSpec): Contents {
  const aggregates = new Aggregates(input, workspace, [spec]);
  return {
    add(batch) {
      for (const row of batch) aggregates.add(grid.add(row), row);
      aggregates.see(batch);
    },
    finish: () => aggregates.warnIfTotal(grid.size),
    text: (cell) => aggregates.result(cell),
  };
}

export default defineCommand({
  name: "pivot",
  summary: "Turn a field's values into fields: from a long table to a wide one",
  description:
    "It writes a row for each group, with a field for each value of --column, in order of first appearance. " +
    "The empty value's field is called (empty). -f copies the cells, and two rows for one cell are then an error; " +
    `-a combines them.\n\n${FUNCTIONS_HELP}`,
  options: {
    column: option.field({ required: true, help: "The field whose values become fields" }),
    ...groupOptions,
    group: option.fields({ short: "g", help: "A field that tells the rows apart (default: all not otherwise named)" }),
    field: option.field({ short: "f", help: "The field that fills the cells" }),
    agg: option.text({
      short: "a",
      placeholder: "FUNCTION:FIELD",
      complete: "aggregate",
      suggestions: aggOption.agg.suggestions ?? [],
      help: "Fill the cells with this; a bare count counts rows",
    }),
    fill: option.text({ help: "The text of cells that have no row (default: empty)" }),
  },
  examples: [
    {
      title: "A field for each year",
      args: ["--column", "year", "-f", "rain"],
      input: ["town,year,rain", "Bergen,2023,2410", "Bergen,2024,2630", "Leeds,2024,790"],
      output: ["town,2023,2024", "Bergen,2410,2630", "Leeds,,790"],
    },
    {
      title: "Spending by kind and month",
      args: ["--column", "month", "-g", "kind", "-a", "sum:paid", "--fill", "0"],
      input: ["month,kind,paid", "May,food,12.10", "May,food,7.20", "June,rent,800"],
      output: ["kind,May,June", "food,19.3,0", "rent,0,800"],
    },
  ],
  check(options) {
    if (exactlyOneOf(options, ["field", "agg"]) === "agg") parseAggregate(options.agg!);
  },
  start(context) {
    const { options, header, input, out, workspace } = context;
    const spec = options.agg === undefined ? undefined : parseAggregate(options.agg);
    const column = header.indexOf(options.column);
    const sourceName = options.field ?? spec?.field;
    const source = sourceName === undefined ? -1 : header.indexOf(sourceName);
    const groups = namedOrRest(header, options.group, [column, source]);
    const grid = new Grid(input, workspace, { groups, column }, options);
    const contents = spec
      ? computedCells(context, grid, spec)
      : copiedCells(context, grid, source, [...groups, column]);
    return {
      rows: contents.add,
      async end() {
        contents.finish?.();
        out.header(grid.names(), { invented: true });
        await emitAll(out, grid.rows(contents.text, options.fill ?? ""));
      },
    };
  },
});

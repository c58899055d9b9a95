import { usageError } from "../../core/diagnostics/index.js";
import { defineCommand, emitAll, exactlyOneOf, option } from "../../core/table/index.js";
import {
  FUNCTIONS_HELP,
  aggOption,
  aggregateName,
  groupOptions,
  isMergeable,
  parseAggregates,
} from "../../engines/aggregate/index.js";
import { computedCells, copiedCells } from "../../engines/aggregate/pivot/contents.js";
import { Grid } from "../../engines/aggregate/pivot/grid.js";
import { pivotTable } from "../../engines/aggregate/pivot/layout.js";
import { gridParts } from "../../engines/aggregate/pivot/parts.js";
import { namedOrRest } from "../../engines/fields/named-fields.js";

export default defineCommand({
  name: "pivot",
  summary: "Turn a field's values into fields: from a long table to a wide one",
  description:
    "It writes a row for each group, with a field for each value of --column, in order of first appearance. " +
    "The empty value's field is called (empty). -f copies the cells, and two rows for one cell are then an error; " +
    `-a combines them. With several fields or aggregates, each value gets a field for each, such as May_paid_sum.\n\n${FUNCTIONS_HELP}`,
  options: {
    column: option.field({ required: true, help: "The field whose values become fields" }),
    ...groupOptions,
    group: option.fields({
      short: "g",
      help: "The fields that tell the rows apart (default: all not otherwise named)",
    }),
    field: option.fields({ short: "f", help: "The fields that fill the cells" }),
    agg: option.texts({
      short: "a",
      placeholder: "FUNCTION:FIELD",
      complete: "aggregate",
      suggestions: aggOption.agg.suggestions ?? [],
      help: "Fill the cells with this; a bare count counts rows",
    }),
    fill: option.text({ help: "The text of cells that have no row (default: empty)" }),
    totals: option.flag({ help: "Add a last field and a last row, Total, with the aggregate of all their rows" }),
    sortColumns: option.flag({ help: "Order the new fields as numbers, dates or text, whichever they are" }),
  },
  parallel: {
    of: ({ agg, totals }) =>
      agg.length > 0 && !totals && parseAggregates(agg).every(isMergeable) ? "gathers" : undefined,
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
    {
      title: "Months in order, with totals",
      args: ["--column", "month", "-a", "sum:paid", "--sort-columns", "--totals"],
      input: ["month,kind,paid", "Feb 2024,food,12", "Jan 2024,food,7", "Feb 2024,rent,800"],
      output: ["kind,Jan 2024,Feb 2024,Total", "food,7,12,19", "rent,,800,800", "Total,7,812,819"],
    },
  ],
  check(options) {
    if (exactlyOneOf(options, ["field", "agg"]) === "agg") parseAggregates(options.agg);
    else if (options.totals) throw usageError("--totals needs an aggregate", "give -a sum:FIELD instead of -f FIELD");
  },
  start(context) {
    const { options, header, input, out, workspace } = context;
    const specs = parseAggregates(options.agg, header);
    const column = header.indexOf(options.column);
    const copied = [...new Set(options.field.map((name) => header.indexOf(name)))];
    const computed = specs.flatMap(({ field }) => (field === undefined ? [] : header.indexOf(field)));
    const groups = namedOrRest(header, options.group, [column, ...copied, ...computed]);
    const grid = new Grid(input, workspace, { groups, column }, options);
    const layers = [
      ...specs.map((spec) => ({
        name: aggregateName(spec, header),
        ...computedCells(context, grid, spec, options.totals),
      })),
      ...copied.map((index) => ({
        name: header.names[index]!,
        ...copiedCells(context, index, [...groups, column]),
      })),
    ];
    return {
      rows: (batch) => grid.addAll(batch, (cells, rows) => layers.forEach((layer) => layer.add(cells, rows))),
      parts: gridParts(
        grid,
        layers.flatMap((layer) => layer.mergeable ?? []),
      ),
      async end() {
        for (const layer of layers) layer.finish?.();
        const { fields, rows } = pivotTable(grid, layers, header.fieldsAt(groups), options);
        out.header(fields, { invented: true });
        await emitAll(out, rows);
      },
    };
  },
});

import { CsvuError, type Notes } from "../../core/diagnostics/index.js";
import { KeyBytes, RowSorter } from "../../core/spill/index.js";
import {
  Header,
  Projection,
  RowMaker,
  Workspace,
  computedField,
  defineCommand,
  emitAll,
  option,
  type Row,
} from "../../core/table/index.js";
import { Decimal, NumberColumn, TotalCurrencies, mergedField } from "../../core/values/index.js";
import { weightOptions, weightWriter } from "../../engines/aggregate/summary/weights.js";
import { allFields, indexesOf, partsOf, type AllFields } from "../../support/stack/all-fields.js";

const INGREDIENT = 0;
const WEIGHT = 1;

/** Without a name, a file's field is the one called as in the first file, or else the one at that position. */
function fieldIn(header: Header, name: string | undefined, position: number, first: Header): number {
  if (name !== undefined) return header.indexOf(name);
  const same = first.indexesIn(header)[position] ?? -1;
  return same >= 0 ? same : position;
}

/** The ingredient and the weight, and then the other fields of all files. */
function mixedFields(headers: readonly Header[], notes: Notes, ingredient?: string, weight?: string): AllFields {
  const first = headers[0]!;
  const files = headers.map((header) => {
    const main = [fieldIn(header, ingredient, INGREDIENT, first), fieldIn(header, weight, WEIGHT, first)];
    if (header.width < 2 || main[INGREDIENT] === main[WEIGHT]) {
      const hint = "name two different fields with --ingredient-field and --weight-field";
      throw new CsvuError("a formula needs an ingredient and a weight", { code: "field", file: header.file, hint });
    }
    const rest = header.indexes().filter((index) => !main.includes(index));
    return { main, rest, restHeader: new Header(header.namesAt(rest), header.file, header.line) };
  });
  const others = allFields(
    files.map((file) => file.restHeader),
    notes,
  );
  return {
    names: [...first.namesAt(files[0]!.main), ...others.names],
    places: files.map(({ main, rest }, file) => {
      const places: number[] = [];
      main.forEach((index, place) => (places[index] = place));
      rest.forEach((index, at) => (places[index] = main.length + others.places[file]![at]!));
      return places;
    }),
  };
}

/** Makes one row of each run of rows with the same ingredient, and gives it with the sum of their weights. */
function* merged(rows: Iterable<Row>, maker: RowMaker): Generator<[Row, Decimal]> {
  let mix: Row | undefined;
  let total = Decimal.ZERO;
  for (const row of rows) {
    if (!mix?.equals(INGREDIENT, row, INGREDIENT)) {
      if (mix) yield [mix, total];
      mix = maker.make([]);
      total = Decimal.ZERO;
    }
    total = total.plus(Decimal.of(row.text(WEIGHT)));
    for (let index = 0; index < row.width; index++) if (mix.isEmpty(index)) mix.copy(index, row, index);
  }
  if (mix) yield [mix, total];
}

export default defineCommand({
  name: "mix-formulas",
  summary: "Mix lists of ingredients and weights in equal parts",
  description:
    "An ingredient's weights are summed and divided by the number of files. The heaviest comes first, and ties go by name. Other fields follow, each with its first cell that is not empty.",
  inputs: ["FILE..."],
  reads: { runsOnEmpty: true },
  reorders: true,
  options: {
    ingredientField: option.field({ help: "The field of the ingredients (default: the first)" }),
    weightField: option.field({ help: "The field of the weights, such as 0.6 or 60% (default: the second)" }),
    ...weightOptions,
  },
  examples: [
    {
      title: "Blend two teas",
      args: ["--output-percent", "-", "evening.csv"],
      input: ["leaf,part", "assam,80%", "mint,20%"],
      files: { "evening.csv": ["leaf,part", "mint,1"] },
      output: ["leaf,part", "mint,60%", "assam,40%"],
    },
  ],
  check: (options) => void weightWriter(options),
  start({ options, input, others, out, notes, workspace }) {
    const tables = [input, ...others].filter((table) => table.header.width > 0);
    const fileCount = Decimal.of(1 + others.length);
    const fields = mixedFields(
      tables.map((table) => table.header),
      notes,
      options.ingredientField,
      options.weightField,
    );
    const { names } = fields;
    const written = weightWriter(options);
    const key = new KeyBytes(workspace);
    const parts = partsOf(
      fields,
      tables.map((table) => table.header),
    );
    out.header(
      names.map((name, at) => (at === WEIGHT ? computedField(name) : mergedField(name, [...parts[at]!.values()]))),
    );
    return {
      async end() {
        const byName = new RowSorter(workspace);
        const scope = workspace.own(new Workspace(0));
        const currencies = new TotalCurrencies(new Map());
        for (const [position, table] of tables.entries()) {
          const indexes = indexesOf(fields, position);
          const shape = new Projection(scope, indexes);
          let weights: NumberColumn | undefined;
          for await (const batch of table) {
            // One table of many has its sample only from its first batch on.
            weights ??= new NumberColumn(table, indexes[WEIGHT]!);
            for (const row of batch) {
              const part = shape.of(row);
              const weight = weights.decimal(row);
              if (weight && weights.currency) currencies.check(0, weights);
              part.set(WEIGHT, String(weight ?? Decimal.ZERO));
              byName.add(part, key.clear().cell(part, INGREDIENT));
            }
          }
          scope.dispose();
        }
        const byWeight = new RowSorter(workspace);
        for (const [row, total] of merged(byName, new RowMaker(workspace, names.length))) {
          const weight = total.dividedBy(fileCount);
          row.set(WEIGHT, written(weight));
          byWeight.add(row, key.clear().number(weight.toNumber(), true));
        }
        byName.dispose();
        await emitAll(out, byWeight);
      },
    };
  },
});

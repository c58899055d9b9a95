import { CsvuError, quoted, usageError } from "../../core/diagnostics/index.js";
import { RowMaker, defineCommand, emitAll, exactlyOneOf, option, type Row } from "../../core/table/index.js";
import { EVAL, RowCode, cellText, compilePlain, setNewCells, type Scope } from "../../engines/expr/index.js";
import { seedOption, seedrandomOf } from "../../engines/random/source.js";

function computedNames(source: string, scope: Scope): string[] {
  const names = compilePlain(source, "--eval-fields", [], { scope })();
  if (Array.isArray(names) && names.length > 0) return names.map((name) => cellText(name));
  throw usageError("the code of --eval-fields did not give a list of names", 'give an array such as ["id", "name"]');
}

export default defineCommand({
  name: "gen",
  summary: "Make a table from JavaScript code",
  description:
    "The code runs once for each row, which data_rownum counts, until it gives null, undefined or false, or -n is reached. With --seed, Math.random is seedrandom with that seed.",
  inputs: [],
  options: {
    field: option.texts({ short: "f", placeholder: "NAME", aliases: ["include-field"], help: "A field's name" }),
    evalFields: option.code({ help: "Gives the names as an array, instead of -f" }),
    eval: option.code({ ...EVAL, help: "Gives a row's value, or an array of values for several fields" }),
    numRows: option.integer({ short: "n", aliases: ["num"], help: "The most rows to make" }),
    ...seedOption,
  },
  examples: [
    {
      title: "Number some tickets",
      args: ["-f", "ticket", "-f", "price", "-n", "2", "-e", '["T" + data_rownum, 12.5]'],
      output: ["ticket,price", "T1,12.5", "T2,12.5"],
    },
  ],
  check: (options) => void exactlyOneOf(options, ["field", "evalFields"]),
  async start({ options, input, out, workspace }) {
    const { evalFields, numRows = Infinity } = options;
    const scope = { Math: Object.create(Math, { random: { value: await seedrandomOf(options.seed) } }) };
    const names = evalFields === undefined ? options.field : computedNames(evalFields, scope);
    const repeated = names.find((name, position) => names.indexOf(name) < position);
    if (repeated !== undefined) throw usageError(`the field ${quoted(repeated)} is named twice`, "choose another name");
    const code = new RowCode(options.eval, input, { scope });
    const noCells = new RowMaker(workspace, 0).make([]);
    const maker = new RowMaker(workspace, names.length);

    function* rows(): Generator<Row> {
      try {
        while (code.rowNumber < numRows) {
          const result = code.run(noCells);
          if (result === null || result === undefined || result === false) return;
          const row = maker.make([]);
          setNewCells(row, 0, names.length, code, result);
          yield row;
        }
      } catch (error) {
        // There is no input whose line could say where it happened.
        if (error instanceof CsvuError) error.message = `data row ${code.rowNumber}: ${error.message}`;
        throw error;
      }
    }

    out.header(code.newFields(names), { invented: true });
    return { end: () => emitAll(out, rows()) };
  },
});

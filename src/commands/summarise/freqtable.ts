import { usageError } from "../../core/diagnostics/index.js";
import { KeyBytes, NumberList, RowSorter, RowStore } from "../../core/spill/index.js";
import { forEachOfPart, type RowsPart } from "../../core/spill/row-store.js";
import {
  Header,
  Projection,
  computedField,
  defineCommand,
  emitAll,
  atMostOneOf,
  freeNames,
  option,
  renamedField,
  type Batch,
  type Parts,
  type Row,
} from "../../core/table/index.js";
import { keyOptions } from "../../core/values/index.js";
import { allGroups, countRows, mergeCounts, takeNumbers } from "../../engines/aggregate/group-arrays.js";
import { Groups, type GroupsPart } from "../../engines/aggregate/groups.js";
import { RowCode, hashOption, isPure, refuseConstant } from "../../engines/expr/index.js";

const VALUE = [0];

export default defineCommand({
  name: "freqtable",
  aliases: ["frequency"],
  summary: "Count how often each value occurs",
  description:
    "The most frequent value comes first. Ties keep their order, and a value its first spelling. " +
    "With several fields, or none for all, it writes field, value and count for the ten most frequent values of each.",
  output: { of: (options) => (options.withDataRows ? "table" : "report") },
  parallel: { of: ({ key, withDataRows }) => (!withDataRows && isPure(key) ? "gathers" : undefined) },
  options: {
    field: option.fields({
      short: "f",
      aliases: ["include-field"],
      help: "A field whose values are counted (default: all)",
    }),
    numRows: option.integer({
      short: "n",
      min: 1,
      help: "How many values of each field to list (default: 10, or all of a single field)",
    }),
    key: option.code({ short: "k", help: "Count the values of this code instead" }),
    withDataRows: option.flag({ help: "Write the input, with each row's count in a new field freq" }),
    ...keyOptions,
    ...hashOption,
  },
  examples: [
    {
      title: "Orders per city",
      args: ["-f", "city"],
      input: ["id,city", "1,Lima", "2,Oslo", "3,Oslo"],
      output: ["value,freq", "Oslo,2", "Lima,1"],
    },
    {
      title: "The commonest value of every field",
      args: ["-n", "1"],
      input: ["city,status", "Lima,paid", "Oslo,paid", "Oslo,open"],
      output: ["field,value,count", "city,Oslo,2", "status,paid,2"],
    },
    {
      title: "Mark each row with the size of its month",
      args: ["-k", "$day.slice(0, 7)", "--with-data-rows"],
      input: ["day", "2024-01-05", "2024-02-01", "2024-01-20"],
      output: ["day,freq", "2024-01-05,2", "2024-02-01,1", "2024-01-20,2"],
    },
  ],
  check(options) {
    atMostOneOf(options, ["field", "key"]);
    atMostOneOf(options, ["numRows", "withDataRows"]);
    refuseConstant(options.key, "--key", "--field");
  },
  async start(context) {
    const { options, header, input, out, notes, workspace } = context;
    const { withDataRows, numRows } = options;
    const fields = [...new Set(options.field.map((name) => header.indexOf(name)))];
    if (options.key === undefined && fields.length !== 1) {
      if (withDataRows) throw usageError("--with-data-rows counts one field", "name one with -f, or give --key");
      const { frequentValues } = await import("../../engines/aggregate/frequent-values.js");
      return frequentValues(context, fields.length > 0 ? fields : header.indexes(), numRows ?? 10);
    }
    const code = options.key === undefined ? undefined : new RowCode(options.key, input, { flag: "--key" });
    const counted = code ? code.newFields(["value"])[0]! : renamedField(header.fields[fields[0]!]!, "value");
    const pair = new Projection(workspace, [code ? -1 : fields[0]!, -1]);
    // What code gives is spelled as csvu writes it, whatever the input's fields have.
    const computed = code && { name: input.name, notes, header: new Header([counted]) };
    const groups = new Groups(computed ?? input, workspace, code ? VALUE : fields, options);
    const counts = new NumberList(workspace);
    // With the data rows, these are all rows and their keys' numbers; otherwise a pair for each key.
    const kept = new RowStore(workspace);
    const ids = new NumberList(workspace);

    function* rowsWithCounts(): Generator<Row> {
      const widened = new Projection(workspace, [...header.indexes(), -1]);
      let position = 0;
      for (const row of kept) {
        const wide = widened.of(row);
        wide.set(header.width, String(counts.get(ids.get(position++))));
        yield wide;
      }
    }

    function* mostFrequentFirst(): Generator<Row> {
      groups.clear();
      const sorter = new RowSorter(workspace);
      const order = new KeyBytes(workspace);
      let id = 0;
      for (const row of kept) {
        const count = counts.get(id++);
        row.set(1, String(count));
        sorter.add(row, order.clear().number(count, true));
      }
      let left = numRows ?? Infinity;
      for (const row of sorter) {
        if (left-- === 0) return;
        yield row;
      }
    }

    function keep(id: number, row: Row): void {
      if (withDataRows) ids.set(kept.length, id);
      if (withDataRows || id === kept.length) kept.add(withDataRows ? row : pair.of(row));
    }

    function addNumbered(numbers: Int32Array, batch: Batch): void {
      countRows(counts, numbers, batch.length);
      for (let at = 0; at < batch.length && (withDataRows || kept.length < groups.size); at++) {
        keep(numbers[at]!, batch.at(at));
      }
    }

    function addComputed(code: RowCode, batch: Batch): void {
      for (const row of batch) {
        const value = pair.of(row);
        value.set(0, code.text(code.run(row)));
        const id = groups.add(value);
        counts.increase(id, 1);
        if (withDataRows) keep(id, row);
        else if (id === kept.length) kept.add(value);
      }
    }

    const parts: Parts<[Float64Array, GroupsPart, RowsPart]> = {
      take: () => [takeNumbers(counts, allGroups(groups.size)), groups.take(), kept.take()],
      wantsMoreRows: () => groups.wantsMoreRows,
      merge([times, keys, values], linesBefore) {
        const numbers = groups.merge(keys, linesBefore);
        const isNew = (at: number): boolean => numbers[at] === kept.length;
        mergeCounts(counts, times, numbers);
        forEachOfPart(values, linesBefore, (value) => kept.add(value), isNew);
      },
    };

    if (withDataRows) out.header([...header.fields, ...freeNames(["freq"], header.names).map(computedField)]);
    else out.header([counted, computedField("freq")], { invented: true });
    return {
      rows: (batch) => (code ? addComputed(code, batch) : groups.addAll(batch, addNumbered)),
      parts,
      end: () => emitAll(out, withDataRows ? rowsWithCounts() : mostFrequentFirst()),
    };
  },
});

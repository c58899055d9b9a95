import { KeyBytes, KeyIndex, NearMisses, NumberList, RowSorter, RowStore } from "../../core/spill/index.js";
import {
  Projection,
  computedField,
  defineCommand,
  emitAll,
  exactlyOneOf,
  freeNames,
  option,
  renamedField,
  type Row,
} from "../../core/table/index.js";
import { keyOptions } from "../../core/values/index.js";
import { RowCode, hashOption, refuseConstant } from "../../engines/expr/index.js";

const VALUE = [0];

export default defineCommand({
  name: "freqtable",
  summary: "Count how often each value occurs",
  description: "The most frequent value comes first. Ties keep their order, and a value its first spelling.",
  output: { of: (options) => (options.withDataRows ? "table" : "report") },
  options: {
    field: option.field({ short: "f", aliases: ["include-field"], help: "The field whose values are counted" }),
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
      title: "Mark each row with the size of its month",
      args: ["-k", "$day.slice(0, 7)", "--with-data-rows"],
      input: ["day", "2024-01-05", "2024-02-01", "2024-01-20"],
      output: ["day,freq", "2024-01-05,2", "2024-02-01,1", "2024-01-20,2"],
    },
  ],
  check(options) {
    exactlyOneOf(options, ["field", "key"]);
    refuseConstant(options.key, "--key", "--field");
  },
  start({ options, header, input, out, notes, workspace }) {
    const { withDataRows } = options;
    const code = options.key === undefined ? undefined : new RowCode(options.key, input, { flag: "--key" });
    const pair = new Projection(workspace, [code ? -1 : header.indexOf(options.field!), -1]);
    const keys = new KeyIndex(workspace, options);
    const nearMisses = new NearMisses(notes, options);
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

    function mostFrequentFirst(): Iterable<Row> {
      keys.dispose();
      const sorter = new RowSorter(workspace);
      const order = new KeyBytes(workspace);
      let id = 0;
      for (const row of kept) {
        const count = counts.get(id++);
        row.set(1, String(count));
        sorter.add(row, order.clear().number(count, true));
      }
      return sorter;
    }

    const counted = code
      ? code.newFields(["value"])[0]!
      : renamedField(header.fields[header.indexOf(options.field!)]!, "value");
    if (withDataRows) out.header([...header.fields, ...freeNames(["freq"], header.names).map(computedField)]);
    else out.header([counted, computedField("freq")], { invented: true });
    return {
      rows(batch) {
        for (const row of batch) {
          const value = pair.of(row);
          if (code) value.set(0, code.text(code.run(row)));
          const known = keys.size;
          const id = keys.add(value, VALUE);
          counts.set(id, counts.get(id) + 1);
          if (id === known) nearMisses.see(value, VALUE);
          if (withDataRows) {
            ids.set(kept.length, id);
            kept.add(row);
          } else if (id === known) {
            kept.add(value);
          }
        }
      },
      end: () => emitAll(out, withDataRows ? rowsWithCounts() : mostFrequentFirst()),
    };
  },
});

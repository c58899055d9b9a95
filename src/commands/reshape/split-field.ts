import { RowStore } from "../../core/spill/index.js";
import { Projection, defineCommand, eachRow, emitAll, freeNames, option, type Row } from "../../core/table/index.js";
import { splitter } from "../../engines/cells/parts.js";
import { rewrittenField } from "../../engines/cells/rewritten-field.js";
import { untypedField } from "../../core/values/index.js";

export default defineCommand({
  name: "split-field",
  summary: "Split one field into several",
  description:
    "The trimmed parts take the field's place, and absent parts are empty. The last --into takes the unsplit rest. " +
    "Without --into the fields are FIELD_1, FIELD_2 and so on, as many as the longest cell needs.",
  options: {
    field: option.field({ short: "f", required: true, help: "The field to split" }),
    sep: option.text({ required: true, help: "What stands between the parts" }),
    regex: option.flag({ help: "--sep is a JavaScript regular expression" }),
    into: option.texts({ placeholder: "NAME", help: "The name of the next part" }),
  },
  examples: [
    {
      title: "Part the postcode from the town",
      args: ["-f", "place", "--sep", " ", "--into", "code", "--into", "town"],
      input: ["place,shops", "8610 Mo i Rana,2"],
      output: ["code,town,shops", "8610,Mo i Rana,2"],
    },
    {
      title: "As many fields as it takes",
      args: ["-f", "size", "--sep", "x"],
      input: ["item,size", "mat,60 x 90", "box,20x30x15"],
      output: ["item,size_1,size_2,size_3", "mat,60,90,", "box,20,30,15"],
    },
  ],
  check: ({ sep, regex }) => void splitter(sep, regex),
  start({ options, header, input, out, workspace }) {
    const index = header.indexOf(options.field);
    const split = splitter(options.sep, options.regex);

    /** Writes the header, and returns what makes a row fit it. */
    function begin(wanted: readonly string[]): (row: Row) => Row {
      const inPlaceOfField = <T>(all: readonly T[], added: readonly T[]): T[] =>
        all.slice(0, index).concat(added, all.slice(index + 1));
      const blanks = wanted.map(() => -1);
      const widened = new Projection(workspace, inPlaceOfField(header.indexes(), blanks));
      const added = freeNames(wanted, header.names.toSpliced(index, 1)).map((name, at) =>
        untypedField(name, [rewrittenField(input, index, (text) => split(text, wanted.length)[at] ?? "")]),
      );
      out.header(inPlaceOfField(header.fields, added));
      return (row) => {
        const wide = widened.of(row);
        const parts = split(row.text(index), wanted.length);
        for (let at = 0; at < parts.length; at++) wide.set(index + at, parts[at]!);
        return wide;
      };
    }
    if (options.into.length > 0) return eachRow(out, begin(options.into));

    const held = new RowStore(workspace);
    let most = 1;
    function* widenedRows(widen: (row: Row) => Row): Generator<Row> {
      for (const row of held) yield widen(row);
    }
    return {
      rows(batch) {
        for (const row of batch) {
          most = Math.max(most, split(row.text(index)).length);
          held.add(row);
        }
      },
      async end() {
        const names = Array.from({ length: most }, (_, at) => `${header.names[index]}_${at + 1}`);
        await emitAll(out, widenedRows(begin(names)));
      },
    };
  },
});

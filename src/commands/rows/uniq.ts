import { KeyIndex, NearMisses, NumberList, RowStore } from "../../core/spill/index.js";
import {
  Projection,
  atMostOneOf,
  computedField,
  defineCommand,
  freeNames,
  option,
  type Row,
} from "../../core/table/index.js";
import { keyFields, keyOptions, missingKeyTest } from "../../core/values/index.js";

export default defineCommand({
  name: "uniq",
  aliases: ["dedup"],
  summary: "Remove repeated rows, or report them",
  description:
    "It keeps the first row of each key, wherever the repeats stand. " +
    "With -f, a row whose key cells are all missing, as NA is among numbers, repeats nothing. " +
    "Where --merge finds two values for a cell the first wins, and a note counts the others.",
  options: {
    field: option.fields({
      short: "f",
      aliases: ["on", "group", "g", "include-field"],
      help: "The fields of the key (default: all)",
    }),
    unique: option.flag({ help: "Keep only the keys that are seen once" }),
    report: option.flag({ help: "Write the repeated keys, or the unique ones, each with its count" }),
    merge: option.flag({ help: "Fill the missing cells of the row that is kept from its repeats" }),
    ...keyOptions,
  },
  output: { of: (options) => (options.report ? "report" : "table") },
  examples: [
    {
      title: "One row for each address, in any letter case",
      args: ["-f", "mail", "-i"],
      input: ["mail,name", "ann@example.org,Ann", "bo@example.org,Bo", "Ann@example.org,Annie"],
      output: ["mail,name", "ann@example.org,Ann", "bo@example.org,Bo"],
    },
    {
      title: "Which invoices were entered more than once",
      args: ["-f", "invoice", "--report"],
      input: ["invoice,total", "017,40", "018,12", "017,40"],
      output: ["invoice,count", "017,2"],
    },
    {
      title: "Gather what is known of each contact",
      args: ["-f", "mail", "--merge"],
      input: ["mail,name,phone", "ann@example.org,Ann,", "ann@example.org,,555-01"],
      output: ["mail,name,phone", "ann@example.org,Ann,555-01"],
    },
  ],
  check(options) {
    atMostOneOf(options, ["merge", "unique"]);
    atMostOneOf(options, ["merge", "report"]);
  },
  async start(context) {
    const { options, header, input, out, notes, workspace } = context;
    const isNamed = options.field.length > 0;
    const indexes = isNamed ? [...new Set(options.field.map((name) => header.indexOf(name)))] : header.indexes();
    const fields = keyFields(input, indexes, options);
    if (options.merge && isNamed) {
      const { mergedRows } = await import("../../engines/clean/merged-rows.js");
      return mergedRows(context, fields);
    }
    if (options.merge) notes.warn("--merge has nothing to fill, as only equal rows are repeats; name the key with -f");
    const hasNoKey = isNamed ? missingKeyTest(header, fields, "every") : (): boolean => false;
    const keys = new KeyIndex(workspace, options);
    const nearMisses = new NearMisses(notes, options);
    const needsCounts = options.unique || options.report;
    const counts = new NumberList(workspace);
    const firstRows = new RowStore(workspace);

    const isFirst = (row: Row): boolean => {
      if (hasNoKey(row)) return true;
      const known = keys.size;
      const id = keys.add(row, fields);
      if (needsCounts) counts.set(id, counts.get(id) + 1);
      if (id === known) nearMisses.see(row, fields);
      return id === known;
    };
    const report = options.report ? new Projection(workspace, [...fields, -1]) : undefined;
    const count = freeNames(["count"], header.namesAt(fields)).map(computedField);
    if (report) out.header([...header.fieldsAt(fields), ...count], { invented: true });
    else out.header(header.fields);

    return {
      rows(batch) {
        for (const row of keys.ahead(batch, fields)) {
          if (!isFirst(row)) continue;
          if (needsCounts) firstRows.add(row);
          else out.row(row);
        }
      },
      async end() {
        let id = 0;
        for (const row of firstRows) {
          const count = hasNoKey(row) ? 1 : counts.get(id++);
          if (options.unique ? count > 1 : count === 1) continue;
          const result = report?.of(row) ?? row;
          if (report) result.set(fields.length, String(count));
          out.row(result);
          if (out.full) await out.drain();
        }
      },
    };
  },
});

import { allFields, type AllFields } from "../../fields/all-fields.js";
import { CsvuError, Projection, RowCursor, RowMaker, atMostOneOf, defineCommand, option } from "../../table/index.js";
import { quoted, usageError, type Context, type Row, type Table } from "../../table/index.js";

async function stack(
  { out, workspace }: Context<unknown>,
  tables: readonly Table[],
  { indexes }: AllFields,
  withSource: boolean,
): Promise<void> {
  for (const [position, table] of tables.entries()) {
    const shape = new Projection(workspace, withSource ? [-1, ...indexes[position]!] : indexes[position]!);
    for await (const batch of table) {
      for (const row of batch) {
        const shaped = shape.of(row);
        if (withSource) shaped.set(0, table.isStdin ? "-" : table.name);
        out.row(shaped);
      }
      if (out.full) await out.drain();
    }
    shape.dispose();
  }
}

async function overlay(
  { out, workspace }: Context<unknown>,
  tables: readonly Table[],
  { names, indexes }: AllFields,
  lastWins: boolean,
): Promise<void> {
  const cursors = tables.map((table) => new RowCursor(table));
  const shape = new Projection(workspace, indexes[0]!);
  const maker = new RowMaker(workspace, names.length);
  // Each layer covers the one before, so the winner goes last.
  const layers = lastWins ? [...tables.keys()] : [...tables.keys()].reverse();
  const rows: (Row | undefined)[] = [];
  for (;;) {
    for (let position = 0; position < cursors.length; position++) {
      const hasEnded = position < rows.length && !rows[position];
      if (!hasEnded) rows[position] = cursors[position]!.take() ?? (await cursors[position]!.refill());
    }
    if (!rows.some(Boolean)) return;
    // Built on the first table's row, the result keeps that record's bytes in an edit in place.
    const result = rows[0] ? shape.of(rows[0]) : maker.make([]);
    for (const position of layers) {
      const row = rows[position];
      const sources = indexes[position]!;
      for (let index = 0; row && index < sources.length; index++) {
        if (sources[index]! >= 0) result.point(index, row.start(sources[index]!), row.end(sources[index]!));
      }
    }
    out.row(result);
    if (out.full) await out.drain();
  }
}

export default defineCommand({
  name: "concat",
  summary: "Put tables one under the other, or side by side",
  description:
    "Fields are matched by name, if need be ignoring case and outer spaces. A cell is empty where its file lacks the field.",
  inputs: ["FILE..."],
  runsOnEmpty: true,
  options: {
    sourceField: option.text({ placeholder: "NAME", help: "Add a first field that names each row's input" }),
    overlay: option.flag({ help: "Put the nth rows side by side; a shared field is the first file's" }),
    overwriteFields: option.flag({ help: "With --overlay, a shared field is the last file's" }),
  },
  examples: [
    {
      title: "Two months in one table, with the file that each row came from",
      args: ["--source-field", "file", "may.csv", "june.csv"],
      files: { "may.csv": ["item,qty", "tea,4"], "june.csv": ["qty;item;note", "7;rice;late"] },
      output: ["file,item,qty,note", "may.csv,tea,4,", "june.csv,rice,7,late"],
    },
    {
      title: "Lay answers beside their questions",
      args: ["--overlay", "asked.csv", "answered.csv"],
      files: { "asked.csv": ["question", "Colour?", "Size?"], "answered.csv": ["answer", "Blue"] },
      output: ["question,answer", "Colour?,Blue", "Size?,"],
    },
  ],
  check(options) {
    atMostOneOf(options, ["sourceField", "overlay"]);
    if (options.overwriteFields && !options.overlay)
      throw usageError("--overwrite-fields is for rows that lie side by side", "add --overlay");
  },
  start(context) {
    const { options, input, others, out, notes } = context;
    const { sourceField } = options;
    const tables = [input, ...others].filter(({ header }) => header.width > 0);
    const headers = tables.map(({ header }) => header);
    const fields = allFields(headers, notes);
    const owner = headers.find((header) => sourceField !== undefined && header.exactly(sourceField).length > 0);
    if (owner) {
      const hint = "give --source-field another name";
      throw new CsvuError(`the field ${quoted(sourceField!)} exists`, { code: "field", file: owner.file, hint });
    }
    out.header(sourceField === undefined ? fields.names : [sourceField, ...fields.names]);
    return {
      end: () =>
        options.overlay
          ? overlay(context, tables, fields, options.overwriteFields)
          : stack(context, tables, fields, sourceField !== undefined),
    };
  },
});

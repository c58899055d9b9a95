import { usageError } from "../../core/diagnostics/index.js";
import { NumberList, RowStore } from "../../core/spill/index.js";
import {
  Projection,
  RowCursor,
  RowMaker,
  atMostOneOf,
  Workspace,
  defineCommand,
  option,
} from "../../core/table/index.js";
import type { Context, Row, Table } from "../../core/table/index.js";
import { allFields, indexesOf, partsOf, type AllFields } from "../../support/stack/all-fields.js";
import { checkSourceField, sourceName } from "../../support/stack/source-field.js";
import { Stack } from "../../support/stack/stack.js";
import { mergedField } from "../../core/values/index.js";

/** An overlay reads this many tables side by side. The rest are stored first, one after the other. */
const SIDE_BY_SIDE = 16;

async function writeStacked(
  { out, workspace }: Context<unknown>,
  tables: readonly Table[],
  fields: AllFields,
  stack: Stack,
  withSource: boolean,
): Promise<void> {
  const scope = workspace.own(new Workspace(0));
  for (const [position, table] of tables.entries()) {
    const indexes = indexesOf(fields, position);
    const shape = new Projection(scope, withSource ? [-1, ...indexes] : indexes);
    for await (const batch of table) {
      stack.tagAll(batch, position);
      if (!withSource) out.rows(batch, shape);
      else
        for (const row of batch) {
          const shaped = shape.of(row);
          shaped.set(0, sourceName(table));
          out.row(shaped);
        }
      if (out.full) await out.drain();
    }
    scope.dispose();
  }
}

interface StoredTables {
  /** The number of rows of the longest table. */
  readonly height: number;
  /** The row lasts until the next call. */
  row(table: number, number: number): Row | undefined;
}

async function storedTables(workspace: Workspace, tables: readonly Table[]): Promise<StoredTables> {
  const store = new RowStore(workspace);
  const references = new NumberList(workspace);
  const starts = [0];
  let height = 0;
  for (const table of tables) {
    for await (const batch of table) for (const row of batch) references.set(store.length, store.add(row));
    height = Math.max(height, store.length - starts.at(-1)!);
    starts.push(store.length);
  }
  return {
    height,
    row(table, number) {
      const at = starts[table]! + number;
      return at < starts[table + 1]! ? store.get(references.get(at)) : undefined;
    },
  };
}

async function overlay(
  { out, workspace }: Context<unknown>,
  tables: readonly Table[],
  fields: AllFields,
  lastWins: boolean,
): Promise<void> {
  const cursors = tables.slice(0, SIDE_BY_SIDE).map((table) => new RowCursor(table));
  const stored = await storedTables(workspace, tables.slice(SIDE_BY_SIDE));
  const shape = new Projection(workspace, indexesOf(fields, 0));
  const maker = new RowMaker(workspace, fields.names.length);
  // Each layer covers the one before, so the winner goes last.
  const layers = lastWins ? [...tables.keys()] : [...tables.keys()].reverse();
  const rows: (Row | undefined)[] = [];
  for (let number = 0; ; number++) {
    for (let position = 0; position < cursors.length; position++) {
      const hasEnded = position < rows.length && !rows[position];
      if (!hasEnded) rows[position] = cursors[position]!.take() ?? (await cursors[position]!.refill());
    }
    if (number >= stored.height && !rows.some(Boolean)) return;
    // Built on the first table's row, the result keeps that record's bytes in an edit in place.
    const result = rows[0] ? shape.of(rows[0]) : maker.make([]);
    for (const position of layers) {
      const isStored = position >= SIDE_BY_SIDE;
      const row = isStored ? stored.row(position - SIDE_BY_SIDE, number) : rows[position];
      const places = fields.places[position]!;
      for (let index = 0; row && index < places.length; index++) {
        if (isStored) result.copy(places[index]!, row, index);
        else result.point(places[index]!, row.start(index), row.end(index));
      }
    }
    out.row(result);
    if (out.full) await out.drain();
  }
}

export default defineCommand({
  name: "concat",
  aliases: ["cat"],
  summary: "Put tables one under the other, or side by side",
  description:
    "Fields are matched by name, if need be ignoring case and outer spaces. A cell is empty where its file lacks the field.",
  inputs: ["FILE..."],
  reads: { of: ({ overlay }) => ({ runsOnEmpty: true, keepPlaces: overlay, inTurn: !overlay }) },
  parallel: { of: ({ overlay }) => (overlay ? undefined : "streams") },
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
      throw usageError("--overwrite-fields applies only when rows are joined side by side", "add --overlay");
  },
  start(context) {
    const { options, input, others, out, notes } = context;
    const { sourceField } = options;
    const tables = [input, ...others].filter(({ header }) => header.width > 0);
    const headers = tables.map(({ header }) => header);
    const fields = allFields(headers, notes);
    if (sourceField !== undefined) checkSourceField(sourceField, headers);
    const stack = new Stack(tables, context.workspace);
    const result = partsOf(fields, headers).map((parts, place) => {
      const name = fields.names[place]!;
      return options.overlay ? mergedField(name, [...parts.values()]) : stack.field(name, parts);
    });
    out.header(sourceField === undefined ? result : [sourceField, ...result]);
    return {
      end: () =>
        options.overlay
          ? overlay(context, tables, fields, options.overwriteFields)
          : writeStacked(context, tables, fields, stack, sourceField !== undefined),
    };
  },
});

import { KeyIndex, NearMisses, NumberList, RowStore } from "../../core/spill/index.js";
import {
  Projection,
  Workspace,
  defineCommand,
  exactlyOneOf,
  option,
  type Field,
  type Header,
  type Row,
} from "../../core/table/index.js";
import { keyFields, keyOptions, missingKeyTest } from "../../core/values/index.js";
import { namesPerTable } from "../../engines/fields/lists.js";
import { Stack } from "../../support/stack/stack.js";

const OPERATIONS = ["union", "intersect", "diff", "symdiff"] as const;

/** For each table, the indexes of the key's fields. */
function keyIndexes(list: readonly string[], headers: readonly Header[]): number[][] {
  const first = headers[0]!;
  if (list.length === 0) {
    return headers.map((header) =>
      first.indexesIn(header).map((index, own) => (index >= 0 ? index : failUnknown(header, first.names[own]!))),
    );
  }
  const names = list.map((item) => namesPerTable(item, headers));
  return headers.map((header, position) => names.map((perTable) => header.indexOf(perTable[position]!)));
}

function failUnknown(header: Header, name: string): never {
  throw header.unknown(name);
}

/** The result's names, and for each table where it has those fields, or -1. */
function resultFields(
  list: readonly string[],
  headers: readonly Header[],
): { names: readonly string[]; indexes: number[][] } {
  const first = headers[0]!;
  if (list.length === 0) return { names: first.names, indexes: headers.map((header) => first.indexesIn(header)) };
  const names = list.map((name) => {
    const owner = headers.find((header) => header.find(name) >= 0) ?? first;
    return owner.names[owner.indexOf(name)]!;
  });
  return { names, indexes: headers.map((header) => names.map((name) => header.findByName(name))) };
}

export default defineCommand({
  name: "setop",
  summary: "Take the union, intersection or difference of tables",
  description:
    "It writes the first row of each key that belongs to the result, in order of first appearance. " +
    "With --on, a row whose key cells are all missing, as NA is among numbers, matches no other.",
  inputs: ["FILE", "FILE..."],
  reads: { runsOnEmpty: true },
  options: {
    op: option.choice(OPERATIONS, { help: "The operation, instead of one of the next four flags" }),
    union: option.flag({ help: "Keys that are in any file" }),
    intersect: option.flag({ help: "Keys that are in all files" }),
    diff: option.flag({ help: "Keys that are only in the first file" }),
    symdiff: option.flag({ help: "Keys that are in exactly one file" }),
    on: option.fields({
      aliases: ["compare-fields"],
      complete: "field-list",
      help: "The key, as a,b; a:x:y names a field per file (default: the first file's fields)",
    }),
    resultFields: option.fields({ help: "The fields to write (default: the first file's)" }),
    ...keyOptions,
  },
  examples: [
    {
      title: "Who has not unsubscribed",
      args: ["--diff", "--on", "mail", "gone.csv"],
      input: ["mail,name", "ann@example.org,Ann", "bo@example.org,Bo"],
      files: { "gone.csv": ["mail", "ann@example.org"] },
      output: ["mail,name", "bo@example.org,Bo"],
    },
  ],
  check: (options) => void exactlyOneOf(options, ["op", ...OPERATIONS]),
  start({ options, input, others, out, notes, workspace }) {
    const operation = options.op ?? OPERATIONS.find((name) => options[name])!;
    const all = [input, ...others];
    const tables = all.filter((table) => table.header.width > 0);
    const headers = tables.map((table) => table.header);
    const keysOf = keyIndexes(options.on, headers);
    const result = resultFields(options.resultFields, headers);

    const stack = new Stack(tables, workspace);
    const keys = new KeyIndex(workspace, options);
    const nearMisses = new NearMisses(notes, options);
    const firstRows = new RowStore(workspace);
    const fileCounts = new NumberList(workspace);
    const lastFiles = new NumberList(workspace);
    /** For each of `firstRows`, the id of its key plus one, or 0 if it has no key. */
    const ids = new NumberList(workspace);
    const wantedCount = operation === "intersect" ? all.length : 1;

    const hasNoKey: ((row: Row) => boolean)[] = [];
    const keep = (row: Row, id: number): void => {
      ids.set(firstRows.length, id + 1);
      firstRows.add(row);
    };
    const take = (row: Row, position: number, fields: readonly number[], shape: Projection): void => {
      const known = keys.size;
      const mayAdd = tables[position] === input || operation === "union" || operation === "symdiff";
      if (hasNoKey[position]?.(row)) {
        if (operation === "union") out.row(shape.of(row));
        else if (mayAdd && operation !== "intersect") keep(shape.of(row), -1);
        return;
      }
      const id = mayAdd ? keys.add(row, fields) : keys.find(row, fields);
      if (id < 0) return nearMisses.compare(row, fields);
      if (id === known) {
        nearMisses.see(row, fields);
        if (operation === "union") out.row(shape.of(row));
        else keep(shape.of(row), id);
      }
      if (operation === "union" || lastFiles.get(id) === position + 1) return;
      lastFiles.set(id, position + 1);
      fileCounts.set(id, fileCounts.get(id) + 1);
    };

    const writers = operation === "union" || operation === "symdiff" ? headers : headers.slice(0, 1);
    const partsAt = (place: number): Map<number, Field> =>
      new Map(
        writers.flatMap(({ fields }, table) => {
          const field = fields[result.indexes[table]![place]!];
          return field ? [[table, field] as const] : [];
        }),
      );
    out.header(result.names.map((name, place) => stack.field(name, partsAt(place))));
    return {
      async end() {
        const scope = workspace.own(new Workspace(0));
        for (const [position, table] of tables.entries()) {
          const shape = new Projection(scope, result.indexes[position]!);
          let fields: readonly number[] | undefined;
          for await (const batch of table) {
            // A late input has no readings before its first batch.
            fields ??= keyFields(table, keysOf[position]!, options);
            if (options.on.length > 0) hasNoKey[position] ??= missingKeyTest(table.header, fields, "every");
            for (const row of keys.ahead(batch, fields)) take(stack.tag(row, position), position, fields, shape);
            if (out.full) await out.drain();
          }
          scope.dispose();
        }
        let at = 0;
        for (const row of firstRows) {
          const id = ids.get(at++) - 1;
          if (id < 0 || fileCounts.get(id) === wantedCount) out.row(row);
          if (out.full) await out.drain();
        }
      },
    };
  },
});

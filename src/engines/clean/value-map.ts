// The list of `replace --map`, which sends each value in its first field to the one in its last.
import { errorAt, quoted } from "../../core/diagnostics/index.js";
import { RowsByKey } from "../../core/spill/index.js";
import { Projection, RowMaker, eachRow, type Context, type Handler, type Table } from "../../core/table/index.js";
import { EXACT_KEYS } from "../../core/values/index.js";
import { rewrittenField } from "../cells/rewritten-field.js";

type MapContext = Context<{ readonly ignoreCase: boolean }>;

const FIRST = [0];

/** Each row that it keeps is a pair: the old value and the new. */
async function load(list: Table, { options, workspace }: MapContext): Promise<RowsByKey> {
  const { names, width } = list.header;
  if (width < 2) {
    const hint = "give it a header, the old values in its first field and the new ones in its last";
    throw errorAt({ file: list.name, line: 1 }, `a map needs two fields, but this has ${width}`, {
      code: "field",
      hint,
    });
  }
  const map = new RowsByKey(workspace, { ...EXACT_KEYS, ignoreCase: options.ignoreCase });
  const ends = new Projection(workspace, [0, width - 1]);
  for await (const batch of list) {
    for (const row of batch) {
      const key = map.find(row, FIRST);
      if (key < 0) {
        map.add(ends.of(row), FIRST);
        continue;
      }
      const earlier = map.row(map.first(key));
      if (earlier.equals(1, row, width - 1)) continue;
      const message =
        `${quoted(row.text(0))} in the field ${quoted(names[0]!)} becomes ${quoted(row.text(width - 1))} here, ` +
        `but ${quoted(earlier.text(1))} on line ${earlier.line}`;
      throw errorAt(row, message, { code: "conflict", hint: "remove one of the two rows" });
    }
  }
  return map;
}

export async function replaceByMap(context: MapContext, path: string, fields: readonly number[]): Promise<Handler> {
  const { header, input, out, notes, workspace } = context;
  // "Total" is a value like any other here.
  const list = await context.open(path, { keepAllRows: true });
  const map = await load(list, context);
  const firstName = list.hasHeader ? list.header.names[0] : undefined;
  const nameBytes = firstName ? Buffer.byteLength(firstName) : -1;
  const isFromCluster = list.header.names.at(-1) === "canonical";

  const maker = new RowMaker(workspace, 1);
  const replace = (text: string): string => {
    const key = map.find(maker.make([text]), FIRST);
    return key < 0 ? text : map.row(map.first(key)).ownText(1);
  };
  const changed = new Set(fields);
  out.header(header.fields.map((field, index) => (changed.has(index) ? rewrittenField(input, index, replace) : field)));

  const cells = [...changed].map((index) => [index] as const);
  return eachRow(out, (row) => {
    for (const cell of cells) {
      const index = cell[0];
      const key = map.find(row, cell);
      if (key >= 0) {
        const pair = map.row(map.first(key));
        if (row.equals(index, pair, 1)) continue;
        if (isFromCluster && pair.isEmpty(1)) {
          const message = "an empty canonical empties the cell; to keep a value as it is, delete its row from the list";
          notes.warn(message, pair);
        }
        row.copy(index, pair, 1);
      } else if (!isFromCluster && row.end(index) - row.start(index) === nameBytes && row.text(index) === firstName) {
        const message = `${quoted(firstName)} is not replaced, as it is in the header of ${list.name}`;
        notes.warn(`${message}; if that line is a pair, put a line such as old,new above it`, row);
      }
    }
    return row;
  });
}

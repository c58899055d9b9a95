import { KeyBytes, KeyIndex, NearMisses, NumberList, RowSorter, RowStore } from "../../core/spill/index.js";
import { Projection, RowMaker, computedField, emitAll } from "../../core/table/index.js";
import type { Context, Handler, Row } from "../../core/table/index.js";
import { KeyTexts, isExact, keyFields, mergedField, type KeyRules } from "../../core/values/index.js";

const [FIELD, VALUE, COUNT] = [0, 1, 2];
const KEY = [FIELD, VALUE];
/** How many values in all are checked for near misses, which are held outside `--memory`. */
const CHECKED_VALUES = 20_000;

/** Writes `field,value,count` for the `limit` most frequent values of each field, within `--memory`. */
export function frequentValues(context: Context<KeyRules>, fields: readonly number[], limit: number): Handler {
  const { options, header, input, out, notes, workspace } = context;
  // One index serves all fields, so its keys start with the field's position.
  const keys = new KeyIndex(workspace);
  const key = new KeyBytes(workspace);
  const own = fields.map((index) => keyFields(input, [index], options));
  const texts = isExact(options) ? undefined : fields.map(() => new KeyTexts(options));
  const positions = new RowMaker(workspace, fields.length).make(fields.map((_, position) => String(position)));
  const line = new Projection(workspace, [-1, -1, -1]);
  const counts = new NumberList(workspace);
  const values = new RowStore(workspace);
  const nearMisses = fields.map(() => new NearMisses(notes, options));
  const unchecked = fields.map(() => CHECKED_VALUES / fields.length);

  function* mostFrequentFirst(): Generator<Row> {
    keys.dispose();
    const sorter = new RowSorter(workspace);
    const order = new KeyBytes(workspace);
    const singles = fields.map(() => 0);
    let id = 0;
    for (const row of values) {
      const [position, count] = [Number(row.text(FIELD)), counts.get(id++)];
      // Ties keep their order, so a field of unique values needs no long sort.
      if (count === 1 && singles[position]!++ >= limit) continue;
      row.set(COUNT, String(count));
      sorter.add(row, order.clear().number(position).number(count, true));
    }
    const listed = fields.map(() => 0);
    for (const row of sorter) {
      const position = Number(row.text(FIELD));
      if (listed[position]!++ >= limit) continue;
      row.set(FIELD, header.names[fields[position]!]!);
      yield row;
    }
  }

  out.header(["field", mergedField("value", header.fieldsAt(fields)), computedField("count")], { invented: true });
  return {
    rows(batch) {
      for (const row of batch) {
        const pair = line.of(row);
        for (let position = 0; position < fields.length; position++) {
          const index = fields[position]!;
          pair.point(FIELD, positions.start(position), positions.end(position));
          pair.point(VALUE, row.start(index), row.end(index));
          if (texts)
            key
              .clear()
              .number(position)
              .text(texts[position]!.of(row, own[position]!, 0));
          const id = texts ? keys.addBytes(key.at, key.length) : keys.add(pair, KEY);
          if (counts.increase(id, 1) > 1) continue;
          values.add(pair);
          if (unchecked[position]!-- > 0) nearMisses[position]!.see(row, own[position]!);
        }
      }
    },
    end: () => emitAll(out, mostFrequentFirst()),
  };
}

import { KeyBytes, KeyIndex, NearMisses, NumberList, RowSorter, RowStore } from "../../core/spill/index.js";
import { forEachOfPart, type RowsPart } from "../../core/spill/row-store.js";
import { Projection, RowMaker, computedField, emitAll } from "../../core/table/index.js";
import type { Context, Handler, Parts, Row } from "../../core/table/index.js";
import { KeyTexts, isExact, keyFields, mergedField, type KeyRules } from "../../core/values/index.js";
import { allGroups, takeNumbers } from "./group-arrays.js";

const [FIELD, VALUE, COUNT] = [0, 1, 2];
const KEY = [FIELD, VALUE];
/** How many values in all are checked for near misses, which are held outside `--memory`. */
const CHECKED_VALUES = 20_000;
/** A part is cheap to merge once it has read this many cells for each of its values. */
const ENOUGH_CELLS = 100;

/** Writes `field,value,count` for the `limit` most frequent values of each field, within `--memory`. */
export function frequentValues(context: Context<KeyRules>, fields: readonly number[], limit: number): Handler {
  const { options, header, input, out, notes, workspace } = context;
  // One index serves all fields, so its keys start with the field's position.
  const keys = new KeyIndex(workspace);
  const key = new KeyBytes(workspace);
  const own = fields.map((index) => keyFields(input, [index], options, [VALUE]));
  const texts = isExact(options) ? undefined : fields.map(() => new KeyTexts(options));
  const positions = new RowMaker(workspace, fields.length).make(fields.map((_, position) => String(position)));
  const line = new Projection(workspace, [-1, -1, -1]);
  const counts = new NumberList(workspace);
  const values = new RowStore(workspace);
  const nearMisses = fields.map(() => new NearMisses(notes, options));
  const unchecked = fields.map(() => CHECKED_VALUES / fields.length);
  /** How many cells there were since the last `take`. */
  let cellCount = 0;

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

  /** Counts the value of a row of the result's shape. */
  function add(pair: Row, position: number, times: number): void {
    if (texts)
      key
        .clear()
        .number(position)
        .text(texts[position]!.of(pair, own[position]!, 0));
    const id = texts ? keys.addBytes(key.at, key.length) : keys.add(pair, KEY);
    if (counts.increase(id, times) > times) return;
    values.add(pair);
    if (unchecked[position]!-- > 0) nearMisses[position]!.see(pair, own[position]!);
  }

  const parts: Parts<[RowsPart, Float64Array]> = {
    take() {
      // Near misses are left to the thread that merges.
      unchecked.fill(0);
      cellCount = 0;
      keys.clear();
      const times = takeNumbers(counts, allGroups(values.length));
      return [values.take(), times];
    },
    wantsMoreRows: () => cellCount < ENOUGH_CELLS * keys.size && !workspace.isHalfUsed,
    merge: ([rows, times], linesBefore) =>
      forEachOfPart(rows, linesBefore, (pair, at) => add(pair, Number(pair.text(FIELD)), times[at]!)),
  };

  out.header(["field", mergedField("value", header.fieldsAt(fields)), computedField("count")], { invented: true });
  return {
    rows(batch) {
      cellCount += batch.length * fields.length;
      for (const row of batch) {
        const pair = line.of(row);
        for (let position = 0; position < fields.length; position++) {
          const index = fields[position]!;
          pair.point(FIELD, positions.start(position), positions.end(position));
          pair.point(VALUE, row.start(index), row.end(index));
          add(pair, position, 1);
        }
      }
    },
    parts,
    end: () => emitAll(out, mostFrequentFirst()),
  };
}

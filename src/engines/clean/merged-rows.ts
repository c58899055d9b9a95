// `uniq --merge`: one row for each key, whose missing cells are filled from the repeats.
import { counted, quoted, type Place } from "../../core/diagnostics/index.js";
import { KeyIndex, LatestRows, NearMisses, NumberList } from "../../core/spill/index.js";
import { RowBuffer, emitAll, type Context, type Handler, type Row } from "../../core/table/index.js";
import { missingKeyTest, surelyMissingTest, type KeyRules } from "../../core/values/index.js";

export function mergedRows(context: Context<KeyRules>, key: readonly number[]): Handler {
  const { options, header, out, notes, workspace } = context;
  const keyFields = new Set(key);
  const others = header.indexes().filter((index) => !keyFields.has(index));
  const isMissing = header.indexes().map((index) => surelyMissingTest(header.reading(index), index));
  const hasNoKey = missingKeyTest(header, key, "every");
  const keys = new KeyIndex(workspace, options);
  const nearMisses = new NearMisses(notes, options);
  const kept = new LatestRows(workspace);
  // A row with no key is kept too, so a key's number is not its position.
  const positions = new NumberList(workspace);
  const scratch = workspace.own(new RowBuffer(header.width));
  let length = 0;
  let dropped = 0;
  let first: { readonly place: Place; readonly text: string } | undefined;

  function merge(position: number, repeat: Row): void {
    const row = kept.get(position)!;
    let filled: Row | undefined;
    for (const index of others) {
      if (repeat.isEmpty(index) || row.equals(index, repeat, index)) continue;
      if (row.isEmpty(index) || (isMissing[index]!(row) && !isMissing[index]!(repeat))) {
        // The store may reuse the bytes of its own row while it takes the new one.
        (filled ??= scratch.add(row)).copy(index, repeat, index);
      } else if (!isMissing[index]!(repeat) && dropped++ === 0) {
        const [name, winner, loser] = [header.names[index]!, row.ownText(index), repeat.ownText(index)].map(quoted);
        first = { place: { file: repeat.file, line: repeat.line }, text: `${name} stays ${winner}, not ${loser}` };
      }
    }
    if (!filled) return;
    // With cells from two stacked files, the row can no longer say how its numbers and dates are spelled.
    if (row.origin < 0 && row.origin !== repeat.origin) filled.setPlace(row.line, NaN);
    filled.backing.file = row.backing.file;
    kept.set(position, filled);
    scratch.clear();
  }

  function* rows(): Generator<Row> {
    for (let position = 0; position < length; position++) yield kept.get(position)!;
  }

  out.header(header.fields);
  return {
    rows(batch) {
      for (const row of keys.ahead(batch, key)) {
        if (!hasNoKey(row)) {
          const known = keys.size;
          const id = keys.add(row, key);
          if (id < known) {
            merge(positions.get(id), row);
            continue;
          }
          positions.set(id, length);
          nearMisses.see(row, key);
        }
        kept.set(length++, row);
      }
    },
    end() {
      if (first) {
        notes.note(`repeats disagree in ${counted(dropped, "cell")}, and the first wins: ${first.text}`, first.place);
      }
      return emitAll(out, rows());
    },
  };
}

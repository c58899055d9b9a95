// Records as batches of rows. A record with too few cells is padded; none may have too many.
import { Header, RowBuffer, numberedNames, type RowSource } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { withAbsentKeys } from "./absent-keys.js";
import type { Records, TextRecord } from "./parse.js";
import { PendingRows } from "./pending-rows.js";

type Run = Iterator<TextRecord>;

function batches(
  { name, workspace }: ReadSetup,
  header: Header,
  hasHeader: boolean,
  run: Run,
  rest?: Records,
): RowSource {
  const buffer = workspace.own(new RowBuffer(header.width, name));
  return {
    header,
    hasHeader,
    async next() {
      buffer.clear();
      for (;;) {
        for (let next; !buffer.full && !(next = run.next()).done;) buffer.addCells(next.value.cells, next.value.line);
        if (buffer.length > 0) return buffer.batch();
        const more = await rest?.next();
        if (!more || more.done) return undefined;
        run = more.value.values();
      }
    },
  };
}

/** Streams records whose fields are known by the first. Without any record there is no table. */
export async function streamedTable(
  setup: ReadSetup,
  records: Records,
  names: readonly string[] | "first record" | "numbered",
): Promise<RowSource> {
  const start = await records.next();
  const run = start.done ? [] : start.value;
  const [first] = run;
  if (!first) return batches(setup, new Header([], setup.name), true, run.values());
  if (names === "first record") {
    const header = new Header(
      first.cells.map((cell) => cell ?? ""),
      setup.name,
      first.line,
    );
    return batches(setup, header, true, run.slice(1).values(), records);
  }
  const header = new Header(names === "numbered" ? numberedNames(first.cells.length) : names, setup.name);
  return batches(setup, header, names !== "numbered", run.values(), records);
}

/**
 * Holds all records within `--memory`, since the last may add a field. `names` is called once they are read; without it
 * the fields are numbered as the widest record has them.
 */
export async function bufferedTable(
  setup: ReadSetup,
  records: Records,
  names?: () => readonly string[],
): Promise<RowSource> {
  const rows = new PendingRows(setup);
  let width = 0;
  for await (const run of records) {
    for (const { cells, line } of run) {
      width = Math.max(width, cells.length);
      rows.add(cells, line);
    }
  }
  if (!names) return rows.table(new Header(numberedNames(width), setup.name), false);
  return withAbsentKeys(setup, rows.table(new Header(names(), setup.name), true));
}

// CSV with a first cell `H` in its header and `R` in each row. Commands see the table without them.
import { CsvuError, quoted, type Place } from "../../../core/diagnostics/index.js";
import { bytes, ints } from "../../../core/kernel/index.js";
import { Batch, Header, Projection, Row, type RowSource, type Workspace } from "../../../core/table/index.js";
import { checkedRows } from "../../input/checked-rows.js";
import { before } from "../../output/row-guards.js";
import type { ReadSetup, StartTable, WriteSetup } from "../contract.js";
import { openCsv } from "../csv/open.js";
import { prepareCsvWriter } from "../csv/writer.js";

const R = 0x52;

function wrongMarker(record: string, found: string, wanted: string, { file, line }: Place): CsvuError {
  const hint = "correct the marker, or give --from csv to read the markers as a field";
  return new CsvuError(`${record} starts with ${quoted(found)}, not ${wanted}`, { code: "parse", file, line, hint });
}

function checkMarker(row: Row): void {
  if (row.end(0) - row.start(0) !== 1 || bytes[row.start(0)] !== R) throw wrongMarker("a row", row.text(0), "R", row);
}

/** Moves the cells left in their slot, so that the row keeps its line and origin. */
function withoutFirstCell({ backing, at, width }: Row): Row {
  const slot = at >> 2;
  ints.copyWithin(slot, slot + 2, slot + 2 * width);
  return new Row(backing, at, width - 1);
}

export function withoutMarkers(source: RowSource): RowSource {
  const { header } = source;
  const [marker, ...names] = header.names;
  if (marker === undefined) return source;
  if (marker !== "H") throw wrongMarker("the header", marker, "H", header);
  if (names.length === 0) {
    const hint = "name the fields after the H, or give the right --sep-char";
    throw new CsvuError("the header has no field", { code: "parse", file: header.file, line: header.line, hint });
  }
  const nextChecked = checkedRows(source, checkMarker);
  return {
    header: new Header(names, header.file, header.line),
    hasHeader: true,
    facts: source.facts?.bind(source),
    async next() {
      const batch = await nextChecked();
      return batch && new Batch(Array.from(batch, withoutFirstCell));
    },
  };
}

export function addingMarkers(start: StartTable, workspace: Workspace): StartTable {
  return (names, withHeader, fields) => {
    const marked = new Projection(workspace, [-1, ...names.keys()]);
    return before(start(["H", ...names], withHeader, [{ name: "H" }, ...fields]), (given) => {
      const row = marked.of(given);
      row.set(0, "R");
      return row;
    });
  };
}

export async function openHr(setup: ReadSetup): Promise<RowSource> {
  return withoutMarkers(await openCsv({ ...setup, requests: { ...setup.requests, skipCells: false } }));
}

export async function hrWriter(setup: WriteSetup): Promise<StartTable> {
  const start = addingMarkers(await prepareCsvWriter(setup), setup.workspace);
  // The format needs its header, so an input without one gets its numbered names.
  return (names, _, fields) => start(names, !setup.options.noOutputHeader, fields);
}

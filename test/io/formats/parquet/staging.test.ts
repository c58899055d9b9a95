import { join } from "node:path";
import { expect, test } from "vitest";
import { RowBuffer } from "../../../../src/core/table/index.js";
import { Staging } from "../../../../src/io/formats/parquet/staging.js";
import { inFolder } from "../../../helpers/csvu.js";
import { SeededRandom } from "../../../helpers/seeded-random.js";

const CELLS = [null, "", "a", "\x1e", "\x1f\x1e\x1e", "é\r\n\0", "x".repeat(16), `${"y".repeat(70)}\t`];
const shown = (row) => [row.line, row.origin, [0, 1].map((index) => (row.isNull(index) ? null : row.text(index)))];

test("rows come back with their cells, lines and tags", () => {
  const random = new SeededRandom(1);
  const rows = new RowBuffer(2);
  for (let line = 0, origin = NaN; rows.length < 6000;) {
    line = random.oneIn(9) ? random.pick([0, 1, 255, 2 ** 40]) : line + 1;
    if (random.oneIn(30)) origin = random.pick([NaN, -1, -26]);
    const first = rows.length === 5000 ? "\x1e".repeat(300_000) : random.pick(CELLS);
    rows.addCells([first, random.pick(CELLS)]).setPlace(line, origin);
  }
  const staging = new Staging(join(inFolder(), "rows"), 2, true);
  staging.text.addAll(rows.batch());
  staging.text.flush();
  staging.append(Buffer.from("2\x1fa\x1f\n\x1f\x1fb\n"), 100);
  const fromWorker = [
    [102, NaN, ["a", null]],
    [103, NaN, [null, "b"]],
  ];
  expect(String(Array.from(staging, (row) => JSON.stringify(shown(row))))).toBe(
    String([...Array.from(rows.batch(), shown), ...fromWorker].map((row) => JSON.stringify(row))),
  );
  for (const resource of [rows, staging]) resource.dispose();
});

import { expect, it } from "vitest";
import { fitColumns } from "../../../src/support/terminal/index.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

function fitCellByCell(given, limit) {
  const columns = given.map((column) => ({ ...column }));
  const isTooWide = () => columns.reduce((total, { width }) => total + width + 2, -2) > limit;
  while (isTooWide()) {
    const cuttable = columns.filter(({ width, isNumber }) => !isNumber && width > 8);
    if (cuttable.length === 0) break;
    cuttable.reduce((widest, column) => (column.width >= widest.width ? column : widest)).width--;
  }
  while (isTooWide() && columns.length > 1) columns.pop();
  return columns;
}

it("fits columns as taking one cell at a time from the widest would", () => {
  const random = new SeededRandom("columns");
  for (let round = 0; round < 2000; round++) {
    const columns = random.some(6, () => ({ width: random.below(25), isNumber: random.oneIn(4) }));
    const limit = 1 + random.below(90);
    expect(fitColumns(columns, limit)).toEqual(fitCellByCell(columns, limit));
  }
});

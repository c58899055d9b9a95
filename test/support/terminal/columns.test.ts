import { expect, it } from "vitest";
import { fitColumns } from "../../../src/support/terminal/index.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

const lineWidth = (columns) => columns.reduce((total, { width }) => total + width + 2, -2);

function someColumns(random) {
  return Array.from({ length: 1 + random.below(8) }, (_, index) => {
    const [cells, nameWidth, isNumber] = [random.below(25), random.below(15), random.oneIn(4)];
    return { index, width: Math.max(cells, nameWidth), nameWidth, wholeWidth: isNumber ? cells : 0, isNumber };
  });
}

function fitCellByCell(given, limit) {
  const columns = given.map((column) => ({ ...column }));
  while (lineWidth(columns) > limit) {
    const cuttable = columns.filter(({ width, nameWidth, wholeWidth }) => width > Math.max(8, nameWidth, wholeWidth));
    if (cuttable.length === 0) return undefined;
    cuttable.reduce((widest, column) => (column.width >= widest.width ? column : widest)).width--;
  }
  return columns;
}

it("takes one cell at a time from the widest column, or else makes blocks that the first column leads", () => {
  const random = new SeededRandom("columns");
  for (let round = 0; round < 500; round++) {
    const [columns, limit] = [someColumns(random), 50 + random.below(60)];
    const [blocks, together] = [fitColumns(columns, limit), fitCellByCell(columns, limit)];
    if (together) expect(blocks).toEqual([together]);
    expect(blocks.flatMap((block) => block.slice(1).map(({ index }) => index))).toEqual([...columns.keys()].slice(1));
    expect(blocks.every((block) => block[0].index === 0 && lineWidth(block) <= limit)).toBe(true);
    expect(blocks.flat().every(({ width, nameWidth, wholeWidth }) => width >= Math.max(nameWidth, wholeWidth))).toBe(
      true,
    );
  }
});

import { expect, test } from "vitest";
import { RowBuffer } from "../../../src/core/table/index.js";
import { ColumnTypes, type TypingRules } from "../../../src/io/output/column-types.js";

function typeOf(cells: string[], rules: TypingRules) {
  const [rows, columns] = [new RowBuffer(1), new ColumnTypes(1, rules)];
  for (const cell of cells) columns.add(rows.addCells([cell]));
  rows.dispose();
  return columns.types[0];
}

test.each<[string[], TypingRules, string]>([
  [["", "-9007199254740992"], {}, "number"],
  [["1", "9007199254740993", "2"], {}, "string"],
  [[""], {}, "string"],
  [["2024-02-29"], {}, "string"],
  [["2024-02-29"], { dates: true }, "date"],
  [["2023-02-29"], { dates: true }, "string"],
  [["2023-13-01"], { dates: true }, "string"],
  [["101"], { declared: ["string"] }, "string"],
])("%j with %j is %s", (cells, rules, type) => {
  expect(typeOf(cells, rules)).toBe(type);
});

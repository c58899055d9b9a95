import { expect, test } from "vitest";
import { readYearFirst, readYearLast } from "../../../src/core/values/date-bytes.js";
import { readDate } from "../../../src/core/values/index.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

const TIME = [
  ["T", " ", " ", "t", "_"],
  ["00:00", "23:59", "24:00", "1:30", "12:05", "0:07", "12:6x", ":30"],
  ["", "", ":07", ":60", ":61", ":07.250", ":07.", ".5"],
  ["", "", "Z", "+02:00", "-00:00", "+24:00", "+0200", " PM", " AM", " XM", "Z "],
];
/** What follows a cell must not count. */
const NEIGHBOURS = ["00:00", "-01-01", "/2024", " PM"];

test.each([
  ["ymd", ["2024-02-29", "2023-02-29", "0001-12-31", "2024/1/5", "2024/12/5", "2024-1-31", "2024/1-5", "2024-01"]],
  ["dmy", ["31.01.2024", "1/2/2024", "1-12-2024", "31/2/2024", "1/2.2024", "1/2/24", "1/2"]],
  ["mdy", ["1/31/2024", "12/1/2024", "02.29.2023", "13/1/2024", "1//2024"]],
])("a date in the order %s is read from its bytes as from its text", (order, days) => {
  const random = new SeededRandom(1);
  let read = 0;
  for (let count = 0; count < 3000; count++) {
    const text = [days, ...(random.below(5) ? TIME : [])].map((choices) => random.pick(choices)).join("");
    const bytes = Buffer.from(text + random.pick(NEIGHBOURS));
    const date = order === "ymd" ? readYearFirst(bytes, 0, text.length) : readYearLast(bytes, 0, text.length, order);
    if (date) expect([text, date]).toEqual([text, readDate(text)?.[order]]);
    if (date) read++;
  }
  expect(read).toBeGreaterThan(200);
});

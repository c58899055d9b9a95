import { expect, test } from "vitest";
import { dateFormatter, dateParser, isoDate } from "../../../src/core/values/index.js";

test("reads and writes the day of the year, the 12-hour clock, fractions and offsets", () => {
  const [format, text] = ["%Y %j %I:%M:%S.%f %p %z", "2032 060 12:05:09.250000 AM -0330"];
  const date = dateParser(format)(text)!;
  expect(isoDate(date)).toBe("2032-02-29T00:05:09.250000-03:30");
  expect(dateFormatter(format)(date)).toBe(text);
});

test.each(["13 PM", "0 AM"])("%j is not an hour of the 12-hour clock", (text) => {
  expect(dateParser("%I %p")(text)).toBeUndefined();
});

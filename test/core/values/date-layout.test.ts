import { expect, test } from "vitest";
import { dateFormatter, dateParser, isoDate, readDate } from "../../../src/core/values/index.js";
import { SeededRandom } from "../../helpers/seeded-random.js";

const read = (layout, text) => {
  const date = dateParser(layout)(text);
  return date && isoDate(date);
};

test.each([
  ["%d.%m.%y", "1.2.68", "2068-02-01"],
  ["%d.%m.%y", "1.2.69", "1969-02-01"],
  ["%B %d, %Y", "MARCH  5, 2021", "2021-03-05"],
  ["%Y-%m", "2021-07", "2021-07-01"],
  ["Q%q %Y", "Q4 2021", "2021-10-01"],
  ["%G-W%V", "2020-W01", "2019-12-30"],
  ["%G-W%V %a", "2020-W53 Sun", "2021-01-03"],
  ["%Y week %V", "2020 week 1", "2019-12-30"],
  ["%s", "-1", "1969-12-31T23:59:59Z"],
  ["(%Y) %m%% %H", "(2021) 3% 7", "2021-03-01T07:00:00"],
  ["iso", "2021-03-05 07:00+01:00", "2021-03-05T07:00:00+01:00"],
])("%s reads %s", (layout, text, iso) => expect(read(layout, text)).toBe(iso));

test.each([
  ["%Y%m%d", "2024111"],
  ["%Y%m%d", "20230229"],
  ["%d.%m.%Y", "1x2x2021"],
  ["%Y-%m-%d", "2021-03-05 07:00"],
  ["%Y-%m-%d %H", "2021-03-05 24"],
  ["%a %Y-%m-%d", "Mon 2021-03-05"],
  ["%G-W%V", "2021-W53"],
  ["%m %b %Y", "04 Mar 2021"],
  ["%s", "999999999999"],
  ["iso", "5 Mar 2021"],
])("%s refuses %s", (layout, text) => expect(read(layout, text)).toBeUndefined());

test("what a format writes, it reads back", () => {
  const random = new SeededRandom("dates");
  for (const format of ["%Y%m%d%H%M%S", "%A %d %B %Y Q%q %H:%M:%S", "%G %V %a %H.%M.%S", "%s"]) {
    for (let round = 0; round < 300; round++) {
      const iso = new Date((random.below(6e9) - 2e9) * 1000).toISOString().slice(0, 19);
      expect(read(format, dateFormatter(format)(readDate(iso).usual)).slice(0, 19)).toBe(iso);
    }
  }
});

import { expect, test, vi } from "vitest";
import { failure, fill } from "./fill.js";

const ROW = 'price,big,day,at,none,text\n"1.234,5",12345678901234567890,31/01/2024,2024-03-10 02:30,,"a\r\nb"\n';
const ROWS = "id,unit price,day\na,0.1,3 Feb 2024\nb,NA,\nc,10,1 Mar 2023\nd,0.2,9 Jan 2024\n";

test.each([
  ["price | plus: 0.1 | minus: 1234", "0.6"],
  ["price | strip | times: 2", "2469"],
  ["big | plus: 1", "12345678901234567891"],
  ["big | divided_by: 4", "3086419725308641972.5"],
  ["2 | divided_by: 3", "0.666666666666667"],
  ["-7 | divided_by: 2, true", "-4"],
  ["-0.7 | modulo: 0.2", "0.1"],
  ["-0.125 | round: 2", "-0.13"],
  ["-1.5 | floor", "-2"],
  ["-1.5 | ceil | abs", "1"],
  ["price | at_most: 7 | at_least: 3", "7"],
  ["0.0001 | times: 0.0001 | append: '!'", "0.00000001!"],
  ["big | number: 1", "12,345,678,901,234,567,890.0"],
  ["-0.001 | number: 2", "0.00"],
  ["price | currency: 'JPY'", "¥1,235"],
  ["none | currency: 'EUR'", ""],
  ["day | date: '%a %e%q %^b %y, day %j, week %V %%'", "Wed 31st JAN 24, day 031, week 05 %"],
  ["'2021-01-03' | date: '%G-%V-%u %U %W %_m'", "2020-53-7 01 00  1"],
  ["'2024-07-01T23:30+02:00' | date: '%F %R %z'", "2024-07-01 23:30 +0200"],
  ["'2024-07-01T23:30Z' | date: '%F %R %:z', 'Asia/Kolkata'", "2024-07-02 05:00 +05:30"],
  ["day | date_to_long_string: 'ordinal'", "31st January 2024"],
  ["day | add_days: 29", "2024-02-29"],
  ["at | add_days: -10", "2024-02-29T02:30:00"],
  ["'1.0' | plural: 'ox', 'oxen'", "ox"],
  ["none | plural: 'cat'", "cats"],
  ["' F ' | pronoun: 'THEIRS'", "HERS"],
  ["'x' | pronoun: 'Them'", "Them"],
  ["text | line: 2", "b"],
  ["text | line: 3", ""],
  ["'a,,b' | split: ',' | lines: none, 0", "a\nb\n0"],
  ["none | default: 0 | default: 5", "0"],
  ["_row | slice: 2, 2 | json", '["31/01/2024","2024-03-10 02:30"]'],
])("%s gives %j", async (expression, expected) => {
  expect(await fill(`{{ ${expression} }}`, ROW)).toBe(expected);
});

test.each([
  ["sum: 'unit price'", "10.3"],
  ["mean: 'unit price'", "3.43333333333333"],
  ["median: 'unit price'", "0.2"],
  ["var: 'unit price'", "32.3433333333333"],
  ["slice: 2, 2 | median: 'unit price'", "5.1"],
  ["slice: 0, 1 | sd: 'unit price'", ""],
  ["max: 'unit price'", "10"],
  ["min: 'day'", "1 Mar 2023"],
  ["where: 'id', 'z' | sum: 'unit price'", "0"],
  ["where: 'unit price', 10.0 | map: 'id'", "c"],
  ["reject: 'day' | map: 'id'", "b"],
  ["where_exp: 'r', 'r[1] < 1' | map: 'id'", "ad"],
  ["sort: 'day' | map: 'id'", "cdab"],
  ["concat: rows | map: 'id' | uniq", "abcd"],
  ["concat: rows | group_by: 'id' | map: 'items.size'", "2222"],
])("rows | %s gives %j", async (filters, expected) => {
  expect(await fill(`{{ rows | ${filters} }}`, ROWS, "--all")).toBe(expected);
});

test("a time that the machine's zone skips is printed as written", async () => {
  vi.stubEnv("TZ", "America/New_York");
  const text = await fill("{{ at | date: '%R %Z' }}", ROW).finally(() => vi.unstubAllEnvs());
  expect(text).toBe("02:30 UTC");
});

test("a month is inflected beside its day", async () => {
  expect(await fill("{{ at | date: '%-d %B' }}, {{ at | date: '%B' }}", ROW, "--locale", "pl")).toBe(
    "10 marca, marzec",
  );
});

test.each([
  ["{{ rows | sum: 'v' }}", "1\n12kg", /stdin:3: "12kg" in field "v" is not a number/],
  ["{{ 1 | divided_by: rows[1].v }}", "1\n0", /stdin:3: .*zero/],
  ["{{ v | plus: 1 }}", "NA", /stdin:2: .*missing/],
  ["{{ v | number }}", '"1,234"', /stdin:2: .*--decimal-mark/],
  ["{{ v | date: '%Y' }}", "01/02/2024", /stdin:2: .*--date-order/],
  ["{{ v | date: '%Y' }}", "20240102", /stdin:2: .*not a date/],
  ["{{ v | verb }}", '"|!+=@"', /stdin:2: .*no mark/],
  ["{{ v | verb }}", '"a\nb"', /stdin:2: .*line break/],
  ["{% if v > 1 %}{% endif %}", "many", /stdin:2: .*not a number/],
])("%s refuses %j at its line", async (template, cells, message) => {
  expect(await failure(template, `v,w\n${cells}\n`.replace(/(?<=[^w])\n(?!b)/g, ",x\n"), "--all")).toMatch(message);
});

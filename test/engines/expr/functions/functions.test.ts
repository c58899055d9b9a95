import { afterEach, expect, test, vi } from "vitest";
import { FUNCTIONS } from "../../../../src/engines/expr/functions/index.js";
import { csvu, lines } from "../../../helpers/csvu.js";

const run = (code, input = lines("a", "1")) => csvu(["map", `--eval=${code}`], input);

afterEach(() => void vi.useRealTimers());

test.each([...FUNCTIONS.values()])("the example of $name is right", async ({ example: [code, result] }) => {
  expect(await run(code)).toEqual({ exit: 0, stdout: `${result}\n`, stderr: "" });
});

test("the help lists every function", async () => {
  const { stdout } = await csvu(["help", "functions"]);
  for (const { signature } of FUNCTIONS.values()) expect(stdout).toContain(`\n  ${signature}  `);
});

test.each([
  ["round(-2.5)", "-3"],
  ["round(-0.4)", "0"],
  ["round(1250, -2)", "1300"],
  ["round(8.03 / 2, 2)", "4.02"],
  ['round("12345678901234567891", -1)', "12345678901234567890"],
  ['bin("-12345678901234567891", 10)', "-12345678901234567900"],
  ["bin(0.3, 0.1)", "0.3"],
  ["bin(-0.5, 10)", "-10"],
  ['num("12.5%")', "0.125"],
  ['num("1.250")', "1.25"],
  ['format("12345678901234567891", "#,##0")', "12,345,678,901,234,567,891"],
  ['format(0.1215, "0.0%")', "12.2%"],
  ['format("2024-12-30", "%G-W%V")', "2025-W01"],
  ['date(20240131, "%Y%m%d")', "2024-01-31"],
  ['date("31/01/2024")', "2024-01-31"],
  ['startOf("2024-07-01T14:35:10.5+02:00", "hour")', "2024-07-01T14:00:00+02:00"],
  ['add("2024-12", 1, "month")', "2025-01"],
  ['add("2024-02", -1, "day")', "2024-01-31"],
  ['add("2024-01-31", 1.5, "hours")', "2024-01-31T01:30:00"],
  ['add("2024-01-01T00:00:00.123456789Z", -0.5, "seconds")', "2023-12-31T23:59:59.623456789Z"],
  ['add("23:30", 45, "minutes")', "00:15:00"],
  ['diff("17:00", "08:30", "minutes")', "510"],
  ['diff("2024-01-01T00:00:01.1", "2024-01-01T00:00:00.100000001", "seconds")', "0"],
  ['diff("2024-01-31T23:00:00-02:00", "2024-01-01T00:30:00Z", "months")', "1"],
  ['toZone("2024-07-01T12:00:00.999999999-04:00", "UTC", "Asia/Tokyo")', "2024-07-01T16:00:00.999999999Z"],
  ['toZone("2024-01-01", "-03:30")', "2023-12-31T20:30:00-03:30"],
  ['fromEpoch(-1, "ms")', "1969-12-31T23:59:59.999Z"],
  ['fromEpoch(1706659200.25, "s")', "2024-01-31T00:00:00.25Z"],
  [`title("McDonald MCCOY mcg")`, "McDonald McCoy Mcg"],
  [`title("IT'S 2ND éva")`, "It's 2nd Éva"],
  [`title("o'neil D’ARC l'été i'll do's o's")`, "O'Neil D’Arc L'Été I'll Do's O's"],
  ['unaccent("Tromsø Việt がйहिंदी 한")', "Tromso Viet がйहिंदी 한"],
  ['extract("ab12", /\\d+/g)', "12"],
  ['isMissing(extract("ab", /\\d/))', "true"],
  ['similarity("a😀", "a😁")', "0.5"],
  [`json('{"id": 12345678901234567891}').id`, "12345678901234567891"],
])("%s gives %s", async (code, result) => {
  expect(await run(code)).toEqual({ exit: 0, stdout: `${result}\n`, stderr: "" });
});

test.each([
  ['num("12kg")', '"12kg" is not a number'],
  ['num("1,250")', "could be 1250 or 1.250"],
  ["round(1, 0.5)", "not a number of digits"],
  ["bin(1, 0)", "width above 0"],
  ["year(2024)", "2024 is not a date"],
  ['year("2023-02-29")', "is not a date"],
  ['year("14:30")', "a time with no day"],
  ['date("01/02/2024")', "the day or the month first"],
  ['date("2024-01-31", "%d/%m/%Y")', "not a date of the layout"],
  ['format(1, "x")', "not a number pattern"],
  ['format(today(), "YYYY")', "has no % code"],
  ['add(today(), 1, "fortnight")', '"fortnight" is not one of its units'],
  ['add(today(), 1.5, "months")', "not a whole number of months"],
  ['add(today(), 1e20, "days")', "years 0 to 9999"],
  ["add(today(), 1)", "is given 2 arguments"],
  ['toZone(today(), "Oslo")', '"Oslo" is not a time zone'],
  ['fromEpoch(1706659200000, "s")', 'give "ms"'],
  ['hmac("a", process.env.NO_SUCH_KEY)', "the key is empty"],
  ["today().slice(0, 7)", 'format(d, "%Y-%m")'],
  ['extract("a", "a")', "between slashes"],
  ['json("{a: 1}")', "not valid JSON"],
])("%s is an error", async (code, message) => {
  expect(await run(code)).toEqual({ exit: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test.each(["round($n)", "format($n, '0.0')", "week($d)", "add($d, 1, 'day')", "date($d, '%Y-%m-%d')", "hmac(1, $s)"])(
  "%s of a missing cell is written empty",
  async (code) => {
    const { stdout } = await csvu(["add-fields", "-f", "x", "-e", code], lines("n,d,s", "1,2024-01-31,a", "NA,NA,"));
    expect(stdout).toMatch(/,a,.+\nNA,NA,,\n$/);
  },
);

test("a two-digit year in a layout gets a warning, and follows --first-year", async () => {
  const args = ["map", "-e", 'date($born, "%d%m%y")'];
  const input = lines("born", "010555");
  expect(await csvu(args, input)).toMatchObject({
    stdout: "2055-05-01\n",
    stderr: expect.stringContaining("--first-year"),
  });
  expect(await csvu([...args, "--first-year", "1930"], input)).toEqual({ exit: 0, stdout: "1955-05-01\n", stderr: "" });
});

test("today() stays the same when a run passes midnight", async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse("2024-01-31T23:59:59Z") });
  vi.stubGlobal("passMidnight", () => vi.setSystemTime("2024-02-01T00:00:01Z"));
  expect((await run("passMidnight(); return today()", lines("a", "1", "2"))).stdout).toBe(
    lines("2024-01-31", "2024-01-31"),
  );
  expect((await run("today()")).stdout).toBe(lines("2024-02-01"));
  vi.unstubAllGlobals();
});

import { writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvu, inFolder, lines } from "../../helpers/csvu.js";

async function typesOf(input: string, ...flags: string[]) {
  const { fields } = JSON.parse((await csvu(["schema", ...flags], input)).stdout) as { fields: { type: string }[] };
  return fields.map(({ type }) => type);
}

test.each([
  ["integer", ["1", "-20"]],
  ["number", ["1", "1e3"]],
  ["boolean", ["true", "false"]],
  ["datetime", ["2031-05-04T10:00:00Z"]],
  ["string", ["1", "007"]],
  ["string", ["9007199254740993"]],
  ["datetime", ["2031-05-04", "2031-05-04T10:00:00"]],
  ["integer", [...Array<string>(1500).fill("1"), "NA"]],
])("finds %s in case %#", async (type, cells) => {
  expect(await typesOf(lines("v", ...cells))).toEqual([type]);
});

test("keeps declared types as far as the standard can spell them", async () => {
  const input = lines("a,b:float,c:int,d:date", "1,2,007,31.01.2031");
  expect(await typesOf(input, "--typed-header")).toEqual(["string", "number", "integer", "date"]);
});

test.each([
  [["1.234,50", "2,00"], { type: "number", decimalChar: ",", groupChar: "." }],
  [["$1,000", "$25"], { type: "integer", groupChar: ",", bareNumber: false }],
  [["12.5%", "3%"], { type: "number", bareNumber: false }],
  [["01/02/2024", "01/31/2024"], { type: "date", format: "%m/%d/%Y" }],
  [["31.01.2024 10:00"], { type: "datetime", format: "%d.%m.%Y %H:%M" }],
  [["31.01.2024", "2024-02-01"], { type: "date", format: "any" }],
  [["2024-01"], { type: "yearmonth" }],
  [["Jan 2024"], { type: "date", format: "%b %Y" }],
  [["2:30 PM"], { type: "time", format: "%I:%M %p" }],
  [["tRue", "false"], { type: "boolean", trueValues: ["tRue"], falseValues: ["false"] }],
  [["1 000", "2'000"], { type: "string" }],
])("states how %j are spelled, and they pass", async (cells, expected) => {
  inFolder();
  const input = lines("v;land", ...[...cells, "NA"].map((cell, at) => `${cell};${at ? "NA" : "Peru"}`));
  const { stdout } = await csvu(["schema"], input);
  expect(JSON.parse(stdout)).toEqual({
    fields: [
      { name: "v", ...expected },
      { name: "land", type: "string", missingValues: [""], constraints: { required: true } },
    ],
    missingValues: ["", "NA"],
  });
  writeFileSync("s.json", stdout);
  expect((await csvu(["validate", "--schema", "s.json"], input)).exit).toBe(0);
});

test("a table passes its own schema", async () => {
  inFolder();
  const odd = [
    "",
    "-0",
    "007",
    "1e999",
    "1.50",
    "true",
    "TRUE",
    "NaN",
    " 1",
    "2031-02-30",
    "0000-01-01",
    "2031-01-01T24:00:00",
  ];
  const moment = fc
    .date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true })
    .map((date) => date.toISOString());
  const kinds = [
    fc.bigInt().map(String),
    fc.integer().map(String),
    fc.double().map(String),
    moment,
    moment.map((text) => text.slice(0, 10)),
    fc.string(),
  ];
  const column = fc.oneof(
    ...kinds.map((kind) =>
      fc.array(fc.oneof({ arbitrary: kind, weight: 5 }, fc.constantFrom(...odd)), { minLength: 3, maxLength: 3 }),
    ),
  );
  const table = fc.array(fc.tuple(fc.constantFrom("a", "A", "b ", ""), column), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(table, async (columns) => {
    const cell = (at: number) => columns.map(([name, cells]) => `"${[name, ...cells][at]!.replaceAll('"', '""')}"`);
    const input = lines(...[0, 1, 2, 3].map((at) => cell(at).join(",")));
    writeFileSync("s.json", (await csvu(["schema"], input)).stdout);
    expect(await csvu(["validate", "--schema", "s.json"], input)).toMatchObject({
      exit: 0,
      stdout: "line,field,rule,value\n",
    });
  });
  await fc.assert(property, { seed: 7, numRuns: 100 });
});

test("every row of a table too wide for a batch counts", async () => {
  const row = (first: string, rest: string) => `${first}${`,${rest}`.repeat(1999)}\n`;
  const names = Array.from({ length: 2000 }, (_, at) => `c${at}`).join();
  const input = `${names}\n${row("", "1")}${row("1", "1").repeat(40)}${row("1.5", "1")}`;
  const [first, second] = JSON.parse((await csvu(["schema"], input)).stdout).fields;
  expect(first).toEqual({ name: "c0", type: "number" });
  expect(second).toEqual({ name: "c1", type: "integer", constraints: { required: true } });
});

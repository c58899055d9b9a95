import { expect, onTestFinished, test } from "vitest";
import { Notes } from "../../../src/core/diagnostics/index.js";
import { Header, RowBuffer, declaredField } from "../../../src/core/table/index.js";
import { Sample, finalReading } from "../../../src/core/values/index.js";

/** The first `sampled` cells of one column are its sample. */
function column(cells, { sampled = cells.length, field = "a", ...settings } = {}) {
  const buffer = new RowBuffer(1, "t.csv");
  const sample = new Sample(new Header([field], "t.csv"), settings);
  onTestFinished(() => [buffer, sample].forEach((held) => held.dispose()));
  const rows = cells.map((cell, at) => buffer.addCells([cell], at + 2));
  for (const row of rows.slice(0, sampled)) sample.add(row);
  const table = { name: "t.csv", header: sample.header, notes: new Notes() };
  return { field: sample.header.fields[0], sampled: sample.header.reading(0), final: finalReading(table, 0, rows) };
}

test.each([
  [["1", "-2", "NA"], "integer"],
  [["1.234,5", "2"], "number"],
  [["1.234.000", "1.250"], "integer"],
  [["$1,000", "$25,500"], "integer"],
  [["+5", "-3"], "integer"],
  [["12.1%", "9 %", "--"], "percent"],
  [["31.01.2024", "2024-02-01"], "date"],
  [["2024-01-31", "2024-01-31 09:00"], "datetime"],
  [["2024-01", "Feb 2024"], "month"],
  [["14:30", "02:00:00 PM"], "time"],
  [["TRUE", "false", "#N/A"], "boolean"],
  [["NA", "KE"], "string"],
  [["1", "2", "lots"], "string"],
  [["", "NA"], undefined],
])("%j has the type %s", (cells, type) => {
  expect(column(cells).sampled.type).toBe(type);
});

test.each([[["94103", "02134"]], [["+14155550101"]], [["1", "9007199254740993"]]])("%j are codes", (cells) => {
  expect(column(cells).sampled).toMatchObject({ type: "string", kind: "number", isCodes: true });
});

test.each([
  [["1,250", "2,500"], /two ways.*--decimal-mark/],
  [["1,5", "2.5"], /"2.5".*decimal comma/],
  [["01/02/2024"], /--date-order/],
  [["13/01/2024", "01/13/2024"], /"01\/13\/2024".*day first/],
])("%j is ambiguous", (cells, message) => {
  expect(column(cells).final).toMatchObject({ type: "string", ambiguity: { message: expect.stringMatching(message) } });
});

test("a cell after the sample decides the final reading", () => {
  const dates = column(["01/02/2024", "01/13/2024"], { sampled: 1 });
  expect([dates.sampled.type, dates.final.type, dates.final.dateOrder]).toEqual(["string", "date", "mdy"]);
  expect(column(["1.250", "2,5"], { sampled: 1 }).final).toMatchObject({ type: "number", decimalMark: "," });
});

test("a field that is passed on keeps what its other rows showed", () => {
  const passedOn = (cells, kept) => column(kept, { field: column(cells).field }).sampled;
  expect(passedOn(["1.250", "2,5"], ["1.250"]).decimalMark).toBe(",");
  expect(passedOn(["94103", "02134"], ["94103"]).isCodes).toBe(true);
  expect(passedOn(["NA", "KE"], ["NA"]).kind).toBe("text");
  expect(passedOn(["1", "lots", "none"], ["1"]).type).toBe("integer");
});

test("a declared type stands, and its numbers have a point whatever the option says", () => {
  expect(column(["4410"], { field: declaredField("a", "string") }).final.type).toBe("string");
  const given = { decimalMark: "," };
  expect(column(["1.125"], { field: declaredField("a", "number"), given }).final.decimalMark).toBe(".");
});

test.each(["2024-01-05", "2024/1/5"])(
  "days like %s that outnumber many earlier words make a column of dates",
  (day) => {
    const cells = [...Array(1000).fill("word"), ...Array(1001).fill(day)];
    expect(column(cells, { sampled: 0 }).final).toMatchObject({ kind: "date", isUniform: false });
  },
);

test.each([
  [["-1", "+12", "+07"], { isCodes: true }],
  [["$0.00", "$0.05"], { hasBareNumbers: true }],
  [["-0.00%", "-0.05%", "-0.07%"], { type: "percent" }],
  [["1.", "2.", "3."], { isCodes: true }],
  [["999.168.100.200", "192.168.100.200"], { isUniform: false }],
  [["$1000000000000000", "$9900000000000000"], { isCodes: true }],
  [["01/02/2024 10:00", "13/02/2024 10:00"], { type: "datetime", dateOrder: "dmy" }],
  [["02/02/2024 10:00", "03/02/2024 10:00"], { type: "string", kind: "date" }],
  [["13.02.2024", "14.02.2024 10:00"], { type: "datetime" }],
  [["13.02.2024 10:00", "30.02.2024 10:00"], { isUniform: false }],
  [["13.02.2024 10:00", "13.02.2024 25:00"], { isUniform: false }],
  [["1/13/2024 2:00 PM", "1/13/2024 13:00 PM"], { isUniform: false }],
  [["2024/1/31", "2024/2/31"], { isUniform: false }],
  [["0.5", "0.1234567890123456", "12345678901234567"], { isCodes: true }],
  [["0.5", "1.5e-05", "1.5e-"], { isUniform: false }],
  [["0.0", "0.0e+00", "1.5e-05"], { hasBareNumbers: true }],
  [["13.02.2024", "02.13.2024"], { type: "string", kind: "date" }],
])("the last of %j counts, although it looks like the one before", (cells, reading) => {
  expect(column(cells, { sampled: 0 }).final).toMatchObject(reading);
});

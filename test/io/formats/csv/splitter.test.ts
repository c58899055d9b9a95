import fc from "fast-check";
import { expect, it } from "vitest";
import { RFC_4180 } from "../../../../src/io/formats/csv/dialect.js";
import { Splitter } from "../../../../src/io/formats/csv/splitter.js";
import { referenceRows, wellFormedCsv } from "../../../helpers/generated-csv.js";

const texts = (cells) => Array.from({ length: cells.count }, (_, index) => cells.text(index));

it.each([{}, { separator: "::" }, { separator: "€" }, { escape: "\\" }])(
  "splits %j as csv-parse does, and asks for more at every earlier cut",
  (given) => {
    const cells = new Splitter({ ...RFC_4180, ...given });
    const property = fc.property(wellFormedCsv(given), ([record]) => {
      const data = Buffer.from(record);
      expect(cells.split(data, 0, data.length, false)).toBe("record");
      expect([texts(cells)]).toEqual(referenceRows(record, given));
      const { contentEnd } = cells;
      for (let cut = 0; cut <= contentEnd; cut++) expect(cells.split(data, 0, cut, false)).toBe("more");
    });
    fc.assert(property, { seed: 5, numRuns: 100 });
  },
);

it.each([
  ['a,"b', "unclosed"],
  ['"a"b,c', "after-quote"],
  ["a,b,c,d", "too-wide"],
])("finds that %s is %s", (text, outcome) => {
  expect(new Splitter(RFC_4180, 3).split(Buffer.from(text), 0, text.length, true)).toBe(outcome);
});

it("keeps an escape that comes before an ordinary character", () => {
  const cells = new Splitter({ ...RFC_4180, escape: "\\" });
  const data = Buffer.from(String.raw`"C:\new","a\\b\"c"`);
  cells.split(data, 0, data.length, true);
  expect(texts(cells)).toEqual(["C:\\new", 'a\\b"c']);
});

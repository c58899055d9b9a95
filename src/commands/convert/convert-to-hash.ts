import { CsvuError, counted } from "../../core/diagnostics/index.js";
import { atMostOneOf, defineCommand, option } from "../../core/table/index.js";
import { jsonObjectMaker } from "../../support/notations/json-text.js";

export default defineCommand({
  name: "convert-to-hash",
  summary: "Print one row as a JSON object, with cells as strings",
  output: "text",
  writes: { ownFormats: ["json"] },
  options: {
    dataRow: option.integer({ min: 1, aliases: ["rownum"], help: "The data row, from 1 (default: the first)" }),
    rowNumber: option.integer({ min: 1, help: "The row, counting the header as 1" }),
  },
  examples: [
    {
      title: "Show the second data row",
      args: ["--data-row", "2"],
      input: ["id,name", "1,Ann", "2,Bo"],
      output: ['{"id":"2","name":"Bo"}'],
    },
  ],
  check: (options) => void atMostOneOf(options, ["dataRow", "rowNumber"]),
  start({ options: { dataRow = 1, rowNumber }, header, input, out, stop }) {
    const wanted = rowNumber === undefined ? dataRow : rowNumber - (input.hasHeader ? 1 : 0);
    if (wanted === 0) {
      throw new CsvuError("row 1 is the header", { code: "usage", hint: "give --row-number 2 for the first data row" });
    }
    let seen = 0;
    return {
      rows(batch) {
        if (wanted <= seen + batch.length) {
          out.text(`${jsonObjectMaker(header)(batch.at(wanted - seen - 1))}\n`);
          stop();
        }
        seen += batch.length;
      },
      end() {
        if (seen >= wanted) return;
        const hint = `the table has ${counted(seen, "data row")}`;
        throw new CsvuError(`data row ${wanted} is past the end`, { file: input.name, hint });
      },
    };
  },
});

import { CsvuError, counted, quoted, usageError } from "../../core/diagnostics/index.js";
import { defineCommand, option } from "../../core/table/index.js";

/** Splits at the last comma, as a field's name may hold some. */
function parseCoordinate(coordinate: string): { field: string; rownum: number } {
  const [, field, rownum] = /^(.*),\s*(0*[1-9]\d*)\s*$/s.exec(coordinate) ?? [];
  if (field !== undefined) return { field, rownum: Number(rownum) };
  throw usageError(`--coordinate cannot be ${quoted(coordinate)}`, "give a field and a row from 1, as in price,2");
}

export default defineCommand({
  name: "get-cells",
  summary: "Print the cells at given places",
  description: "Each cell goes on a line, in the order asked for. With --json the result is one array.",
  output: "text",
  writes: { ownFormats: ["json"] },
  options: {
    coordinate: option.texts({
      required: true,
      placeholder: "FIELD,ROW",
      complete: "field",
      help: "A cell, by its field's name or number and its row; the header is row 1",
    }),
  },
  examples: [
    {
      title: "Read two cells",
      args: ["--coordinate", "price,3", "--coordinate", "item,2"],
      input: ["item,price", "tea,2.50", "jam,4.00"],
      output: ["4.00", "tea"],
    },
  ],
  check: (options) => options.coordinate.forEach(parseCoordinate),
  start({ options, header, input, out, stop }) {
    let seen = input.hasHeader ? 1 : 0;
    const cells = options.coordinate.map(parseCoordinate).map(({ field, rownum }) => {
      const index = header.indexOf(field);
      return { index, rownum, text: rownum <= seen ? header.names[index]! : "" };
    });
    const last = cells.reduce((most, { rownum }) => Math.max(most, rownum), 0);
    if (last <= seen) stop();
    return {
      rows(batch) {
        for (const cell of cells) {
          const at = cell.rownum - seen - 1;
          if (at >= 0 && at < batch.length) cell.text = batch.at(at).ownText(cell.index);
        }
        seen += batch.length;
        if (last <= seen) stop();
      },
      end() {
        if (last > seen) {
          const hint = `the table has ${counted(seen, "row")}${input.hasHeader ? ", with the header" : ""}`;
          throw new CsvuError(`row ${last} is past the end`, { file: input.name, hint });
        }
        const texts = cells.map(({ text }) => text);
        out.text(`${out.format === "json" ? JSON.stringify(texts) : texts.join("\n")}\n`);
      },
    };
  },
});

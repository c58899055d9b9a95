// Aligned columns, laid out as `view` does. The last row may widen one, so all are held, within `--memory`.
import { Notes } from "../../../core/diagnostics/index.js";
import { RowStore } from "../../../core/spill/index.js";
import { renamedField, type Table } from "../../../core/table/index.js";
import type { Sample } from "../../../core/values/index.js";
import { ColumnLayout, ColumnMeasurer, Ruler, visible } from "../../../support/terminal/index.js";
import { outputSample } from "../../output/typing/column.js";
import type { StartTable, WriteSetup } from "../contract.js";

/** Describes the output as a table for `ColumnMeasurer`. Its notes would only concern alignment, so they are dropped. */
function describe(setup: WriteSetup, { header, rows }: Sample, withHeader: boolean): Table {
  return {
    name: setup.inputName ?? "",
    header,
    hasHeader: withHeader,
    sample: rows,
    notes: new Notes(),
    decimalMark: setup.spelling?.decimalMark,
    dateOrder: undefined,
    isStdin: false,
    inPlace: false,
    next: async () => undefined,
    async *[Symbol.asyncIterator]() {},
  };
}

export async function fixedWriter(setup: WriteSetup): Promise<StartTable> {
  const { buffer, notes, workspace } = setup;
  const ruler = await Ruler.load();
  return (names, withHeader, fields) => {
    const rows = new RowStore(workspace);
    const sample = outputSample(
      setup,
      fields.map((field, index) => renamedField(field, withHeader ? names[index]! : "")),
    );
    return {
      row(row) {
        rows.add(row);
        if (!sample.isFull) sample.add(row);
      },
      async end() {
        const survey = new ColumnMeasurer(describe(setup, sample, withHeader), ruler);
        for (const row of rows) survey.see(row);
        const layout = new ColumnLayout(ruler, survey.finish());
        if (withHeader) buffer.text(`${layout.line(names.map(visible))}\n`);
        for (const row of rows) {
          const cells = row.texts();
          const shown = cells.map(visible);
          if (shown.some((cell, index) => cell !== cells[index]))
            notes.note("line breaks and control characters are spelled out, and read back as that text", row);
          const line = layout.line(shown);
          if (line === "") notes.note("a row of empty cells reads back only with --keep-empty-rows", row);
          buffer.text(`${line}\n`);
          if (buffer.full) await buffer.flush();
        }
        rows.dispose();
        sample.dispose();
      },
    };
  };
}

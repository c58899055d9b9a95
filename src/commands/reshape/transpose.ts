import { errorAt } from "../../core/diagnostics/index.js";
import { KeyBytes, RowSorter } from "../../core/spill/index.js";
import { RowBuffer, Slots, defineCommand, numberedNames, renamedField, type Row } from "../../core/table/index.js";
import { untypedField } from "../../core/values/index.js";

const PIECE_ROWS = 256;
/** Each row becomes a field, and a header is held outside `--memory`. */
const MAX_ROWS = 10_000_000;

export default defineCommand({
  name: "transpose",
  summary: "Swap rows and columns, the header included",
  description: "The limit is 10,000,000 rows.",
  examples: [
    {
      title: "Turn months into fields",
      args: [],
      input: ["month,rain,sun", "Jan,45,20", "Feb,38,35"],
      output: ["month,Jan,Feb", "rain,45,38", "sun,20,35"],
    },
  ],
  start({ header, input, out, workspace }) {
    // Each column is cut into pieces of a few rows. Sorted by column, the pieces line up as the new rows.
    const pieces = new RowSorter(workspace);
    const key = new KeyBytes(workspace);
    const block = workspace.own(new RowBuffer(header.width));
    let height = 0;

    const cutBlock = (): void => {
      const rows = [...block.batch()];
      const slots = new Slots(undefined, rows.length, 1);
      const piece = slots.row(0);
      for (let column = 0; column < header.width; column++) {
        rows.forEach((row, index) => piece.point(index, row.start(column), row.end(column)));
        pieces.add(piece, key.clear().number(column));
      }
      height += rows.length;
      slots.dispose();
      block.clear();
    };

    function* columns(): Generator<Row> {
      const whole = workspace.own(new Slots(undefined, height, 1)).row(0);
      whole.setPlace(0, NaN);
      let filled = 0;
      for (const piece of pieces) {
        for (let index = 0; index < piece.width; index++) whole.copy(filled++, piece, index);
        if (filled < height) continue;
        yield whole;
        whole.backing.reset();
        filled = 0;
      }
    }

    if (input.hasHeader) block.addCells(header.names);
    return {
      rows(batch) {
        for (const row of batch) {
          if (height + block.length === MAX_ROWS) {
            const hint = "cut the table into parts with split first";
            throw errorAt(row, `the table has more than ${MAX_ROWS} rows, the limit for turning them into fields`, {
              hint,
            });
          }
          block.add(row);
          if (block.full || block.length === PIECE_ROWS) cutBlock();
        }
      },
      async end() {
        if (block.length > 0) cutBlock();
        let needsHeader = input.hasHeader;
        const cells = untypedField("", header.fields.slice(input.hasHeader ? 1 : 0));
        const writeHeader = (names: string[]): void => out.header(names.map((name) => renamedField(cells, name)));
        if (!needsHeader) writeHeader(numberedNames(height));
        for (const row of columns()) {
          if (needsHeader) writeHeader(row.texts());
          else out.row(row);
          needsHeader = false;
          if (out.full) await out.drain();
        }
      },
    };
  },
});

import { counted, errorAt, type CsvuError } from "../../core/diagnostics/index.js";
import { NumberList, RowStore } from "../../core/spill/index.js";
import {
  Projection,
  RowMaker,
  defineCommand,
  emitAll,
  numberedNames,
  option,
  renamedField,
  type Row,
} from "../../core/table/index.js";
import { compilePlain } from "../../engines/expr/index.js";

const LAYOUTS = [
  "left_to_right_then_top_to_bottom",
  "right_to_left_then_top_to_bottom",
  "left_to_right_then_bottom_to_top",
  "right_to_left_then_bottom_to_top",
  "top_to_bottom_then_left_to_right",
  "top_to_bottom_then_right_to_left",
  "bottom_to_top_then_left_to_right",
  "bottom_to_top_then_right_to_left",
] as const;

/** The usable places in the order of filling, each as its number in reading order. */
function* places(
  layout: string,
  height: number,
  width: number,
  isUsable: (y: number, x: number) => unknown,
): Generator<number> {
  const byRows = /^(left|right)/.test(layout);
  const upwards = layout.includes("bottom_to_top");
  const leftwards = layout.includes("right_to_left");
  for (let step = 0; step < height * width; step++) {
    const down = byRows ? Math.floor(step / width) : step % height;
    const across = byRows ? step % width : Math.floor(step / height);
    const y = upwards ? height - 1 - down : down;
    const x = leftwards ? width - 1 - across : across;
    if (isUsable(y, x)) yield y * width + x;
  }
}

export default defineCommand({
  name: "fill-cells",
  summary: "Lay out the first field's cells in a grid",
  description: "More cells than the grid has places are an error.",
  reorders: true,
  options: {
    numRows: option.integer({ short: "n", min: 1, required: true, help: "The grid's height" }),
    numFields: option.integer({ min: 1, max: 1_000_000, required: true, help: "The grid's width" }),
    layout: option.choice(LAYOUTS, { default: LAYOUTS[0], help: "The order in which the places are filled" }),
    filter: option.code({ help: "Fill only the places for which this is true, by data_rownum and fieldnum, from 1" }),
  },
  examples: [
    {
      title: "Seat a class on both sides of an aisle",
      args: ["--num-rows", "2", "--num-fields", "3", "--filter", "fieldnum !== 2"],
      input: ["name", "Ann", "Bo", "Cy"],
      output: ["field1,field2,field3", "Ann,,Bo", "Cy,,"],
    },
  ],
  start({ options, header, out, workspace }) {
    const { numRows: height, numFields: width } = options;
    const filter =
      options.filter === undefined
        ? undefined
        : compilePlain(options.filter, "--filter", ["data_rownum", "fieldnum", "rownum"]);
    const free = places(options.layout, height, width, (y, x) => !filter || filter(y + 1, x + 1, y + 2));
    const first = new Projection(workspace, [0]);
    const cells = new RowStore(workspace);
    const references = new NumberList(workspace);

    function surplus(row: Row): CsvuError {
      const message = `the grid has only ${counted(cells.length, "place")}, so the cells from here on do not fit`;
      return errorAt(row, message, { hint: "raise --num-rows or --num-fields" });
    }

    function* grid(): Generator<Row> {
      const maker = new RowMaker(workspace, width);
      for (let y = 0; y < height; y++) {
        const row = maker.make([]);
        for (let x = 0; x < width; x++) {
          const reference = references.get(y * width + x);
          if (reference !== 0) row.copy(x, cells.get(reference), 0);
        }
        yield row;
      }
    }

    out.header(
      numberedNames(width).map((name) => renamedField(header.fields[0]!, name)),
      { invented: true },
    );
    return {
      rows(batch) {
        for (const row of batch) {
          const place = free.next();
          if (place.done) throw surplus(row);
          references.set(place.value, cells.add(first.of(row)));
        }
      },
      end: () => emitAll(out, grid()),
    };
  },
});

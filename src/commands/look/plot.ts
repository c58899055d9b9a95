import { defineCommand } from "../../core/table/index.js";
import { KINDS, PICTURE_FORMATS, chartReader, type Kind } from "../../documents/plot/index.js";
import { checkKind, checkRange, formatOf, plotOptions, writeChart } from "../../documents/plot/index.js";

export default defineCommand({
  name: "plot",
  summary: "Draw a bar, line, scatter, histogram or pie chart, as text, SVG or PNG",
  description: [
    "KIND is bar, line, scatter, histogram or pie. A histogram counts the numbers of -x in equal bins, of which only the last includes its upper edge. The others draw each -y as a series. In line and scatter, -x holds numbers, dates, months or times (in line also labels), and -g makes a series of each group. A line joins its points in the order of -x. A row with a missing number is left out, with a note.",
    "As text, bars are up to 40 characters wide. Lines and points are Braille dots; without colour, each series gets a panel of its own.",
    "-o FILE.svg, -o FILE.png or --to svg|png draws a picture, whose whole size --width and --height give. An SVG is 800 by 480 pixels and a PNG twice that, or taller if the labels need it. Bars lie on their side when their labels do not fit under them. A PNG's text is in DejaVu Sans, which lacks Chinese, Japanese and Korean; an SVG uses the viewer's fonts.",
    "Points wait within --memory. A picture holds 1,000,000 values, a PNG 150,000 dots that do not cover each other, and any chart 100,000 bars, slices, labels or series, with 16,000,000 characters of labels.",
  ].join("\n\n"),
  args: [{ name: "KIND", choices: KINDS }],
  options: plotOptions,
  output: "text",
  writes: { ownFormats: PICTURE_FORMATS },
  examples: [
    {
      title: "Gains and losses",
      args: ["bar", "-x", "month", "-y", "profit", "--width", "12"],
      input: ["month,profit", "April,600", "May,-150", "June,420"],
      output: ["April  ████████████ 600", "May    ░░░ -150", "June   ████████ 420"],
    },
    {
      title: "How the weights are spread",
      args: ["histogram", "-x", "kg", "--bins", "3", "--width", "6"],
      input: ["kg", "0.1", "0.2", "0.3", "0.35", "0.4"],
      output: ["0.1..0.2  ██ 1", "0.2..0.3  ██ 1", "0.3..0.4  ██████ 3"],
    },
    {
      title: "A picture with a line for each shop",
      args: ["line", "-x", "day", "-y", "sales", "-g", "shop", "--title", "Daily sales", "-o", "sales.svg"],
      input: ["day,shop,sales", "2024-03-01,Quay,31", "2024-03-01,Hill,18", "2024-03-02,Quay,27", "2024-03-02,Hill,22"],
      output: [],
    },
  ],
  check(options, [kind]) {
    checkRange(options);
    checkKind(kind as Kind, options);
  },
  start(context) {
    const format = formatOf(context.out);
    const reader = chartReader(context.args[0] as Kind, format, context);
    return {
      rows(batch) {
        for (const row of batch) reader.add(row);
      },
      end: () => writeChart(reader.chart(), format, context),
    };
  },
});

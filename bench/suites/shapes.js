// Three streaming jobs on other shapes of file.
import { csvu } from "./lines.js";

const AS_ORDERS = { fields: ["id", "city", "note"], field: "status", value: "paid" };
const SHAPES = [
  { shape: "pipe", table: "orders", input: "< <(cat orders.csv)", ...AS_ORDERS },
  { shape: "quoted", ...AS_ORDERS },
  { shape: "wide", fields: ["c1", "c250", "c500"], field: "c250", value: 7 },
  { shape: "numeric", fields: ["c1", "c6", "c12"], field: "c6", value: 7 },
  { shape: "crlf", ...AS_ORDERS },
  { shape: "unicode", ...AS_ORDERS },
];

function streamingJobs({ shape, table = shape, input = `${table}.csv`, fields, field, value }) {
  return [
    ["count", "count", "count"],
    ["select", `select-fields -f ${fields.join(" -f ")}`, `select ${fields.join(",")}`],
    ["filter", `grep -e '$${field} === ${JSON.stringify(value)}'`, `search -s ${field} '^${value}$'`],
  ].map(([job, ours, theirs]) => ({
    name: `${job} (${shape})`,
    tables: [table],
    ours: csvu(`${ours} ${input}`),
    peers: { xsv: `xsv ${theirs} ${input}` },
  }));
}

export default SHAPES.flatMap(streamingJobs);

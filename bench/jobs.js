// The benchmark's jobs. Each has:
//   name         what --only matches
//   tables       what it reads, from tables.js
//   ours         our command line, for bash. `$CSVU` is the program and `$ROOT` the project's folder
//   peers        a command line for each tool that csvu is compared with, by the name of its program or package
//   filters      shell filters. Two outputs agree if they are the same after each filter, or with none, byte for byte
//   peerFilters  other filters for some peers, such as one that does not keep the order of rows
import { ORDER_FIELDS } from "./tables.js";

const csvu = (args) => `node "$CSVU" ${args}`;
const duckdb = (query, format = "header") =>
  `duckdb -c "copy (${query}) to '/dev/stdout' (${format}, use_tmp_file false)"`;
const xsvAndQsv = (args) => ({ xsv: `xsv ${args}`, qsv: `qsv ${args}` });
const ORDERS = "read_csv('orders.csv', all_varchar = true)";

const ANY_ORDER = "sort";
/** Amounts are found by a pattern, because the city before them may contain a comma. */
const AMOUNTS = String.raw`grep -oE ',[0-9]+\.[0-9]{2},'`;
const leadingField = (field) => `grep -E '^[0-9]+,' | cut -d, -f${ORDER_FIELDS.indexOf(field) + 1}`;
const STATISTICS = String.raw`awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
  { printf "%s %.2f %.2f %.7g\n", $1, $at["min"], $at["max"], $at["sum"] }' | sort`;

const ON_ORDERS = [
  {
    name: "count",
    ours: csvu("count orders.csv"),
    peers: {
      ...xsvAndQsv("count orders.csv"),
      mlr: "mlr --csv count orders.csv",
      duckdb: duckdb(`select count(*) from ${ORDERS}`),
    },
    filters: ["tail -n 1"],
  },
  {
    name: "select",
    ours: csvu("select-fields -f id -f city -f note orders.csv"),
    peers: {
      ...xsvAndQsv("select id,city,note orders.csv"),
      mlr: "mlr --csv cut -o -f id,city,note orders.csv",
      duckdb: duckdb(`select id, city, note from ${ORDERS}`),
    },
  },
  {
    name: "filter",
    ours: csvu(`grep -e '$status === "paid"' orders.csv`),
    peers: {
      ...xsvAndQsv("search -s status '^paid$' orders.csv"),
      mlr: `mlr --csv filter '$status == "paid"' orders.csv`,
      duckdb: duckdb(`from ${ORDERS} where status = 'paid'`),
    },
  },
  {
    name: "sort",
    ours: csvu("sort-rows --by-field name orders.csv"),
    peers: {
      ...xsvAndQsv("sort -s name orders.csv"),
      mlr: "mlr --csv sort -f name orders.csv",
      duckdb: duckdb(`from ${ORDERS} order by name`),
    },
    peerFilters: { duckdb: [ANY_ORDER, leadingField("name")] },
  },
  {
    name: "numeric sort",
    ours: csvu("sort-rows --by-field +amount orders.csv"),
    peers: {
      ...xsvAndQsv("sort -N -s amount orders.csv"),
      mlr: "mlr --csv sort -nf amount orders.csv",
      duckdb: duckdb(`from ${ORDERS} order by amount::double`),
    },
    peerFilters: { duckdb: [ANY_ORDER, AMOUNTS] },
  },
  {
    name: "lookup",
    tables: ["orders", "customers"],
    ours: csvu("lookup-fields orders.csv customers.csv --lookup-fields customer --fill-fields email"),
    peers: {
      ...xsvAndQsv("join --left customer orders.csv customer customers.csv"),
      mlr: "mlr --csv join -j customer -f customers.csv orders.csv",
      duckdb: duckdb(`select o.*, email from ${ORDERS} o left join 'customers.csv' using (customer)`),
    },
    // The others repeat the key, or put the fields in another order.
    filters: ["grep -oE '[a-z0-9]+@example.org'"],
    peerFilters: { duckdb: [ANY_ORDER] },
  },
  {
    name: "compute",
    ours: csvu("add-fields -f score -e '$quantity * $customer.length' orders.csv"),
    peers: {
      mlr: "mlr --csv put '$score = $quantity * strlen($customer)' orders.csv",
      duckdb: duckdb(`select *, quantity::int * length(customer) as score from ${ORDERS}`),
    },
  },
  {
    name: "groupby",
    ours: csvu("groupby -g city -a sum:quantity orders.csv"),
    peers: {
      mlr: "mlr --csv stats1 -a sum -f quantity -g city orders.csv",
      duckdb: duckdb(`select city, sum(quantity::int) from ${ORDERS} group by city`),
    },
    filters: ["tail -n +2 | sort"],
  },
  {
    name: "jsonl",
    ours: csvu("convert --to jsonl orders.csv"),
    peers: { mlr: "mlr --icsv --ojsonl cat orders.csv", duckdb: duckdb(`from ${ORDERS}`, "format json") },
    // The tools differ in spacing, in which cells they write as numbers, and in how they write an empty one.
    filters: [`tr -d '" ' | sed 's/:null/:/g'`],
  },
  {
    name: "stats",
    ours: csvu("stats -f quantity -f amount -a sum -a min -a max -a mean -a sd orders.csv"),
    peers: {
      xsv: "xsv stats -s quantity,amount orders.csv",
      qsv: "qsv stats --force --cache-threshold 0 -s quantity,amount orders.csv",
      duckdb: duckdb(
        "select field, sum(x) as sum, min(x) as min, max(x) as max, avg(x) as mean, stddev(x) as sd from " +
          `(unpivot (select quantity::double as quantity, amount::double as amount from ${ORDERS}) ` +
          "on quantity, amount into name field value x) group by field",
      ),
    },
    filters: [STATISTICS],
  },
  {
    name: "uniq",
    ours: csvu("uniq -f customer orders.csv"),
    peers: {
      qsv: "qsv dedup -s customer orders.csv",
      mlr: "mlr --csv head -n 1 -g customer orders.csv",
      duckdb: duckdb(`select distinct on (customer) * from ${ORDERS}`),
    },
    // Only Miller promises the first row of each key.
    filters: [`${leadingField("customer")} | sort`],
    peerFilters: { mlr: ["cat"] },
  },
].map((job) => ({ tables: ["orders"], ...job }));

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

const START_UP = {
  name: "start-up",
  tables: ["tiny"],
  ours: csvu("count tiny.csv"),
  peers: { node: "node -e 0" },
  // An idle Node has no answer to compare.
  peerFilters: { node: [] },
};

/** Peers that are development dependencies, rather than programs. */
export const PACKAGES = ["csv-parse", "papaparse", "udsv"];

const readObjects = (library) => `node "$ROOT/bench/read-objects.js" ${library} orders.csv`;

const LIBRARY = {
  name: "read objects",
  tables: ["orders"],
  ours: readObjects("csvu"),
  peers: Object.fromEntries(PACKAGES.map((name) => [name, readObjects(name)])),
};

export const JOBS = [...ON_ORDERS, LIBRARY, ...SHAPES.flatMap(streamingJobs), START_UP];

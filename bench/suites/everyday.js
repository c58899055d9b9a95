// Jobs one step beside the core ones: other filters, dates, summaries and formats.
import { ORDER_FIELDS } from "../tables.js";
import { AMOUNTS, ANY_ORDER, LINE_COUNT, ORDERS, ROWS_IN_ANY_ORDER } from "./lines.js";
import { csvu, duckdb, leadingField, onTables, sumsOfLast, xsvAndQsv } from "./lines.js";

const TYPED = "'orders.csv'";
const BY_MONTH = `select strftime(date, '%Y-%m'), sum(amount) from ${TYPED} group by 1`;
/** The tools differ in how they write an empty cell, and in trailing zeros. */
const PLAIN_CELLS = String.raw`sed -E 's/,""$/,/; s/(\.[0-9])0,/\1,/; s/\.0,/,/'`;

/** A job whose only peer is a query. */
function besideQuery(name, ours, query, filter) {
  return { name, ours: csvu(ours), peers: { duckdb: duckdb(query) }, filters: filter && [filter] };
}

/** The figures that `stats` gives, each exact. DuckDB's `summarize` only estimates some of them. */
function profileOf(field) {
  const ordered = field === "date" ? ["min", "max"] : [];
  const numeric = ["id", "quantity", "amount"].includes(field)
    ? ["min", "max", "sum", "avg", "median", "stddev"]
    : ordered;
  const figures = numeric.map((name) => `${name}(${field})::text`);
  const counts = `filled: count(${field}), empty: count(*) - count(${field}), unlike: count(distinct ${field})`;
  return `{field: '${field}', type: '', ${counts}, figures: [${figures}]::text[]}`;
}

export default onTables(
  ["orders"],
  [
    { name: "search", ours: csvu("search plastic orders.csv"), peers: xsvAndQsv("search -i plastic orders.csv") },
    {
      name: "filter by pattern",
      ours: csvu("filter '/ring.*noon/.test($_.note)' orders.csv"),
      peers: xsvAndQsv("search -s note 'ring.*noon' orders.csv"),
    },
    besideQuery(
      "filter by number",
      "filter '$amount > 7000 && $quantity < 6' orders.csv",
      `from ${ORDERS} where amount::double > 7000 and quantity::int < 6`,
    ),
    besideQuery(
      "multiply",
      "put '$total = $quantity * $amount' orders.csv",
      `select *, quantity::int * amount::decimal(12, 2) as total from ${ORDERS}`,
      sumsOfLast(1),
    ),
    besideQuery(
      "upper case",
      "munge-field -f name -e '$_.toUpperCase()' orders.csv",
      `select * replace (upper(name) as name) from ${ORDERS}`,
    ),
    {
      name: "replace",
      ours: csvu("replace -f note --find gate --with door orders.csv"),
      peers: {
        qsv: "qsv replace -s note gate door orders.csv",
        duckdb: duckdb(`select * replace (replace(note, 'gate', 'door') as note) from ${ORDERS}`),
      },
    },
    besideQuery(
      "reformat dates",
      "reformat -f date --date %d.%m.%Y orders.csv",
      `select * replace (strftime(date::date, '%d.%m.%Y') as date) from ${ORDERS}`,
    ),
    besideQuery(
      "months by reformat",
      "reformat -f date --date %Y-%m orders.csv then groupby -g date -a sum:amount",
      BY_MONTH,
      sumsOfLast(1),
    ),
    besideQuery(
      "months by startOf",
      `put '$month = startOf($date, "month")' orders.csv then groupby -g month -a sum:amount`,
      BY_MONTH,
      sumsOfLast(1),
    ),
    {
      name: "frequency",
      ours: csvu("frequency -f city orders.csv"),
      peers: {
        xsv: "xsv frequency -l 0 -s city orders.csv",
        duckdb: duckdb(`select city, count(*) from ${ORDERS} group by 1 order by 2 desc`),
      },
      filters: [sumsOfLast(1)],
    },
    besideQuery(
      "stats",
      "stats orders.csv",
      `select unnest([${ORDER_FIELDS.map(profileOf)}], recursive := true) from ${TYPED}`,
      "tail -n +2 | cut -d, -f1,3-5",
    ),
    besideQuery(
      "median",
      "groupby -g city -a median:amount orders.csv",
      `select city, median(amount) from ${TYPED} group by 1`,
      sumsOfLast(1),
    ),
    besideQuery(
      "distinct",
      "groupby -g city -a distinct:customer orders.csv",
      `select city, count(distinct customer) from ${ORDERS} group by 1`,
      ROWS_IN_ANY_ORDER,
    ),
    besideQuery(
      "many groups",
      "groupby -g customer -a count -a sum:amount orders.csv",
      `select customer, count(*), sum(amount) from ${TYPED} group by 1`,
      sumsOfLast(2),
    ),
    besideQuery(
      "pivot",
      "pivot -g city --column status -a sum:amount --sort-columns orders.csv",
      `pivot ${TYPED} on status in ('cancelled', 'new', 'paid', 'sent') using sum(amount) group by city`,
      sumsOfLast(4),
    ),
    besideQuery(
      "top",
      "top -f amount -n 10 orders.csv then select amount",
      `select amount from ${TYPED} order by amount desc limit 10`,
      sumsOfLast(1),
    ),
    besideQuery(
      "running sum",
      "window -g city -a cumsum:amount orders.csv",
      `select *, sum(amount) over (partition by city order by id) from ${TYPED}`,
      sumsOfLast(1),
    ),
    {
      name: "uniq",
      ours: csvu("uniq -f customer orders.csv"),
      peers: {
        mlr: "mlr --csv head -n 1 -g customer orders.csv",
        duckdb: duckdb(`select distinct on (customer) * from ${ORDERS}`),
      },
      // Only Miller promises the first row of each key.
      filters: [`${leadingField("customer")} | sort`],
      peerFilters: { mlr: ["cat"] },
    },
    {
      name: "numeric sort",
      ours: csvu("sort-rows --by-field +amount orders.csv"),
      peers: {
        mlr: "mlr --csv sort -nf amount orders.csv",
        duckdb: duckdb(`from ${ORDERS} order by amount::double`),
      },
      peerFilters: { duckdb: [ANY_ORDER, AMOUNTS] },
    },
    {
      name: "sample",
      ours: csvu("sample -n 1000 --seed 1 orders.csv"),
      peers: { xsv: "xsv sample 1000 orders.csv" },
      filters: [`${leadingField("id")} | ${LINE_COUNT}`],
    },
    { name: "tail", ours: csvu("tail -n 10 orders.csv"), peers: { qsv: "qsv slice --start -10 orders.csv" } },
    {
      ...besideQuery(
        "count gzip",
        "count orders.csv.gz",
        "select count(*) from read_csv('orders.csv.gz', all_varchar = true)",
        "tail -n 1",
      ),
      tables: ["orders.csv.gz"],
    },
    {
      ...besideQuery("from JSON Lines", "convert orders.jsonl", "from 'orders.jsonl'", PLAIN_CELLS),
      tables: ["orders.jsonl"],
    },
    {
      ...besideQuery("from Parquet", "convert orders.parquet", "from 'orders.parquet'", PLAIN_CELLS),
      tables: ["orders.parquet"],
    },
    {
      name: "to Parquet",
      ours: csvu("convert --to parquet orders.csv"),
      peers: { duckdb: duckdb(`from ${TYPED}`, "format parquet") },
      filters: [
        `cat > back.parquet; duckdb -csv -c "select count(*), sum(amount::decimal(12, 2)), max(date), max(note) from 'back.parquet'"; rm back.parquet`,
      ],
    },
    besideQuery(
      "sql",
      "sql 'select city, sum(amount) from orders group by 1' orders.csv",
      `select city, sum(amount) from ${TYPED} group by 1`,
      sumsOfLast(1),
    ),
  ],
);

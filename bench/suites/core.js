// The jobs that every CSV tool is judged by.
import { ANY_ORDER, ORDERS, ROWS_IN_ANY_ORDER, csvu, duckdb, leadingField, onTables, xsvAndQsv } from "./lines.js";

export default onTables(
  ["orders"],
  [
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
      filters: [ROWS_IN_ANY_ORDER],
    },
    {
      name: "jsonl",
      ours: csvu("convert --to jsonl orders.csv"),
      peers: { mlr: "mlr --icsv --ojsonl cat orders.csv", duckdb: duckdb(`from ${ORDERS}`, "format json") },
      // The tools differ in spacing, in which cells they write as numbers, and in how they write an empty one.
      filters: [`tr -d '" ' | sed 's/:null/:/g'`],
    },
  ],
);

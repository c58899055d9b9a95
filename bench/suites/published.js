// The groupby questions of the db-benchmark that need no correlation, and that of the One Billion Row Challenge.
import { csvu, duckdb, sumsOfLast } from "./lines.js";

const SQL_NAMES = { mean: "avg", sd: "stddev" };

function question(name, table, keys, ...aggregates) {
  const calls = aggregates
    .map((text) => text.split(":"))
    .map(([name, field = "*"]) => `${SQL_NAMES[name] ?? name}(${field})`);
  return {
    name,
    tables: [table],
    ours: csvu(`groupby -g ${keys} -a ${aggregates.join(" -a ")} ${table}.csv`),
    peers: { duckdb: duckdb(`select ${keys}, ${calls} from '${table}.csv' group by ${keys}`) },
    filters: [sumsOfLast(aggregates.length)],
  };
}

export default [
  question("q1", "groups", "id1", "sum:v1"),
  question("q2", "groups", "id1,id2", "sum:v1"),
  question("q3", "groups", "id3", "sum:v1", "mean:v3"),
  question("q4", "groups", "id4", "mean:v1", "mean:v2", "mean:v3"),
  question("q5", "groups", "id6", "sum:v1", "sum:v2", "sum:v3"),
  question("q6", "groups", "id4,id5", "median:v3", "sd:v3"),
  question("q7", "groups", "id3", "max:v1", "min:v2"),
  {
    name: "q8",
    tables: ["groups"],
    ours: csvu("top -g id6 -f v3 -n 2 groups.csv then select id6,v3"),
    peers: { duckdb: duckdb("select id6, unnest(max(v3, 2)) from 'groups.csv' group by id6") },
    filters: [sumsOfLast(2)],
  },
  question("q10", "groups", "id1,id2,id3,id4,id5,id6", "sum:v3", "count"),
  question("stations", "stations", "station", "min:degrees", "mean:degrees", "max:degrees"),
];

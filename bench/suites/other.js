// Jobs that no native CSV tool has, each beside its own yardstick.
import { csvu } from "./lines.js";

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

/** The yardstick is the exact join, which finds the same pairs. */
const nearJoin = (name, options) => ({
  name,
  tables: ["payments", "invoices"],
  ours: csvu(`join payments.csv invoices.csv ${options}`),
  peers: { node: csvu("join payments.csv invoices.csv --on ref") },
  filters: ["awk -F, '{ print $1, $(NF - 1), $NF }'"],
});

const NEAR_JOINS = [
  nearJoin("join within", "--within amount:0.01 --within time:3d"),
  nearJoin("join as of", "--as-of time"),
];

const SIMILAR_JOIN = {
  name: "join similar",
  tables: ["guests", "members"],
  ours: csvu("join guests.csv members.csv --similar name --how semi"),
  peers: { node: csvu("join guests.csv members.csv --on ref --how semi") },
};

/** Each run loads a new database, and prints a summary of it to compare. */
const loading = (line) =>
  `sh -c 'rm -f load.db && "$@" && sqlite3 load.db "select count(*), sum(id), max(note) from orders" && rm load.db' sh ${line}`;

const TO_SQLITE = {
  name: "to SQLite",
  tables: ["orders"],
  ours: loading(csvu("convert orders.csv -o load.db")),
  peers: { sqlite3: loading("sqlite3 load.db '.import --csv orders.csv orders'") },
};

export default [START_UP, LIBRARY, ...NEAR_JOINS, SIMILAR_JOIN, TO_SQLITE];

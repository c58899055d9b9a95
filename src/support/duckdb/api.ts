// DuckDB's JavaScript package. The build bundles it, since to load its many files takes longer than most queries.
import * as api from "@duckdb/node-api";
import accessors from "@duckdb/node-api/lib/vectors/dataAccessors.js";

// The package's own decoder takes a U+FEFF at the start of any string for a byte order mark, and drops it.
Object.assign(accessors, { textDecoder: new TextDecoder("utf-8", { ignoreBOM: true }) });

export { api };

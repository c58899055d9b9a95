// Loads DuckDB's packages. An `import()` would parse all their files twice, to find the names that they export.
import { createRequire } from "node:module";
import type * as NodeApi from "@duckdb/node-api";
import type * as NodeBindings from "@duckdb/node-bindings";

export type Bindings = typeof NodeBindings;

export function loadApi(): typeof NodeApi {
  const load = createRequire(import.meta.url);
  // The package's own decoder takes a U+FEFF at the start of any string for a byte order mark, and drops it.
  const accessors = load("@duckdb/node-api/lib/vectors/dataAccessors.js") as object;
  Object.assign(accessors, { textDecoder: new TextDecoder("utf-8", { ignoreBOM: true }) });
  return load("@duckdb/node-api") as typeof NodeApi;
}

/** The C functions under `@duckdb/node-api`, which give a vector's bytes. They must be that package's own copy. */
export function loadBindings(): Bindings {
  return createRequire(createRequire(import.meta.url).resolve("@duckdb/node-api"))("@duckdb/node-bindings") as Bindings;
}

// Loads DuckDB's packages, which are optional.
import type * as NodeApi from "@duckdb/node-api";
import type * as NodeBindings from "@duckdb/node-bindings";
import { requireFromApi } from "./require.js";

export type Bindings = typeof NodeBindings;

let api: typeof NodeApi | undefined;

export async function importApi(): Promise<typeof NodeApi> {
  return (api ??= (await import("./api.js")).api);
}

/** For code that has a connection, and so runs after `importApi`. */
export function loadApi(): typeof NodeApi {
  return api!;
}

/** The C functions under `@duckdb/node-api`, which give a vector's bytes. They must be that package's own copy. */
export function loadBindings(): Bindings {
  return requireFromApi("@duckdb/node-bindings") as Bindings;
}

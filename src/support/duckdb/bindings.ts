import { createRequire } from "node:module";
import type * as NodeBindings from "@duckdb/node-bindings";

export type Bindings = typeof NodeBindings;

/** The C functions under `@duckdb/node-api`, which give a vector's bytes. They must be that package's own copy. */
export function loadBindings(): Bindings {
  return createRequire(createRequire(import.meta.url).resolve("@duckdb/node-api"))("@duckdb/node-bindings") as Bindings;
}

import { createRequire } from "node:module";

/** Loads a module as the installed `@duckdb/node-api` would. The bundled copy of that package calls this too. */
export function requireFromApi(name: string): unknown {
  return createRequire(createRequire(import.meta.url).resolve("@duckdb/node-api"))(name);
}

import type * as liquidjs from "liquidjs";

/** liquidjs is loaded on first use, so whatever needs its classes is handed them. */
export type Library = typeof liquidjs;

export type Filter = (this: FilterCall, input: unknown, ...args: unknown[]) => unknown;

export interface FilterCall {
  readonly context: liquidjs.Context;
  readonly token: liquidjs.Token & { readonly args: readonly object[] };
  readonly liquid: liquidjs.Liquid;
}

export type Filters = Record<string, Filter>;

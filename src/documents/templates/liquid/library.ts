import type * as liquidjs from "liquidjs";

/** liquidjs is loaded on first use, so it is passed as an argument to the code that needs its classes. */
export type Library = typeof liquidjs;

export type Filter = (this: FilterCall, input: unknown, ...args: unknown[]) => unknown;

export interface FilterCall {
  readonly context: liquidjs.Context;
  readonly token: liquidjs.Token & { readonly args: readonly object[] };
  readonly liquid: liquidjs.Liquid;
}

export type Filters = Record<string, Filter>;

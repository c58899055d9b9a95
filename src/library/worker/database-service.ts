// The worker's side of an open database.
import type { Queries } from "../database/queries.js";
import { FormatProxies } from "./format-proxies.js";
import type { Peer } from "./peer.js";
import type { DatabaseWorker, RunCaller } from "./protocol.js";

export function databaseService(caller: Peer<RunCaller>): DatabaseWorker {
  const formats = new FormatProxies(caller);
  let queries: Queries | undefined;
  return {
    async query(query) {
      queries ??= new (await import("../database/queries.js")).Queries();
      return formats.with(query.formats, () => queries!.query(query));
    },
    nextPage: (id) => queries!.nextPage(id),
    release: (id) => queries!.release(id),
    close: () => queries?.close(),
    formatInput: (use) => formats.input(use),
  };
}

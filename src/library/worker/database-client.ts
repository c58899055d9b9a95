// The program's side of an open database.
import { formatService } from "./format-client.js";
import { openJob } from "./pool.js";
import type { Answer, DatabaseWorker, Page, Query } from "./protocol.js";

export interface DatabaseClient {
  query(query: Query): Promise<Answer>;
  nextPage(id: number): Page | Promise<Page>;
  release(id: number): void;
  close(): void | Promise<void>;
}

/** The job lasts until `close`. An idle worker does not keep the process alive, even with a job. */
export async function openDatabaseClient(): Promise<DatabaseClient> {
  const job = await openJob<DatabaseWorker>("database");
  if (!job) return new (await import("../database/queries.js")).Queries();
  const { peer } = job;
  peer.service = formatService(peer);
  return {
    query: (query) => peer.call("query", query),
    nextPage: (id) => peer.call("nextPage", id),
    release: (id) => peer.tell("release", id),
    close: () => peer.call("close").finally(() => job.close()),
  };
}

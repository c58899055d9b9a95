// The program's side of reading on the worker.
import { Header, type RowSource } from "../../core/table/index.js";
import type { ReadSetup } from "../../io/formats/contract.js";
import { formatFor } from "../../io/formats/registry.js";
import { ParcelOpener } from "./packed-batch.js";
import { openJob } from "./pool.js";
import type { TableCaller, TableWorker } from "./protocol.js";
import type { Job } from "./pool-worker.js";

/** Reads one input. Delimited text needs no temporary file, and is quickest on this thread. */
export class TableAside {
  /** Known after `close`. */
  noteLines: string[] = [];
  private job: Job<TableWorker> | undefined;

  async read(setup: ReadSetup): Promise<RowSource> {
    const { name, format, options, source, workspace } = setup;
    const { read, editable } = formatFor("read", format);
    const job = (this.job = editable ? undefined : await openJob<TableWorker>("table"));
    if (!job) return read(setup);
    job.peer.service = { pull: () => source.next() } satisfies TableCaller;
    const table = await job.peer.call("open", {
      name,
      format,
      options,
      size: source.size,
      charset: source.charset,
      memory: workspace.budget,
    });
    const header = new Header(table.header.names, table.header.file, table.header.line);
    const opener = new ParcelOpener(workspace, header.width, name);
    const next: RowSource["next"] = async () => {
      const parcel = await job.peer.call("next");
      return parcel && opener.open(parcel);
    };
    return { ...table, header, next };
  }

  async close(): Promise<void> {
    const { job } = this;
    this.job = undefined;
    try {
      if (job) this.noteLines = await job.peer.call("close");
    } finally {
      job?.close();
    }
  }
}

// The program's side of reading on the worker.
import { Header, type RowSource } from "../../core/table/index.js";
import type { ReadSetup } from "../../io/formats/contract.js";
import { formatFor } from "../../io/formats/registry.js";
import { definedFormats } from "../define-format.js";
import { BatchUnpacker } from "./packed-batch.js";
import { openJob } from "./pool.js";
import type { TableCaller, TableWorker } from "./protocol.js";
import type { Job } from "./pool-worker.js";

/** Reads one input. Delimited text and the program's own formats need no temporary file, and are fastest on this thread. */
export class TableClient {
  /** Known after `close`. */
  noteLines: string[] = [];
  private job: Job<TableWorker> | undefined;

  async read(setup: ReadSetup): Promise<RowSource> {
    const { name, format, options, source, workspace } = setup;
    const { read, editable } = formatFor("read", format);
    // A worker would get only the bytes of a database, without its locks and its WAL file.
    const staysHere = editable || definedFormats.has(format) || format === "sqlite";
    const job = (this.job = staysHere ? undefined : await openJob<TableWorker>("table"));
    if (!job) return read(setup);
    job.peer.service = { pull: () => source.next() } satisfies TableCaller;
    const { readings, ...table } = await job.peer.call("open", {
      name,
      format,
      options,
      size: source.size,
      charset: source.charset,
      memory: workspace.budget,
    });
    const fields = table.header.names.map((field, index) => {
      const reading = readings[index];
      return reading ? { name: field, reading: () => reading } : field;
    });
    const header = new Header(fields, table.header.file, table.header.line);
    const unpacker = new BatchUnpacker(workspace, header.width, name);
    const next: RowSource["next"] = async () => {
      const packed = await job.peer.call("next");
      return packed && unpacker.unpack(packed);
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

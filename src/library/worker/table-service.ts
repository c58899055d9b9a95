// The worker's side of reading a format that may need temporary files.
import { Notes } from "../../core/diagnostics/index.js";
import { Workspace, type RowSource } from "../../core/table/index.js";
import { formatFor } from "../../io/formats/registry.js";
import { sharedBudget } from "../budget.js";
import { libraryHost } from "../host.js";
import { BatchPacker } from "./packed-batch.js";
import type { Peer } from "./peer.js";
import { plainHeader, type RunCaller, type TableWorker } from "./protocol.js";
import { sourceProxy } from "./source-proxy.js";

export function tableService(caller: Peer<RunCaller>): TableWorker {
  const notes = new Notes();
  let workspace: Workspace;
  let packer: BatchPacker;
  let table: RowSource;
  return {
    async open({ size, charset, memory, ...setup }) {
      workspace = new Workspace(memory, sharedBudget());
      packer = new BatchPacker(workspace);
      const source = sourceProxy(caller, { size, charset });
      const { read } = formatFor("read", setup.format);
      table = await read({ ...setup, source, requests: {}, notes, workspace, host: libraryHost() });
      const { header, hasHeader, declaredTypes } = table;
      const readings = header.fields.map((field) => field.reading?.());
      return { header: plainHeader(header), hasHeader, declaredTypes, readings };
    },
    async next() {
      const batch = await table.next();
      return batch && packer.take(batch);
    },
    close() {
      workspace.dispose();
      return notes.lines();
    },
  };
}

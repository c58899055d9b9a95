// Runs the statements of one open database, on a worker if there is one. Each is a run of `sql` that keeps its tables.
import sql from "../../commands/combine/sql.js";
import { RowStore } from "../../core/spill/index.js";
import { Header, Row, RowMaker, Workspace, type Cell, type Command, type Output } from "../../core/table/index.js";
import { KeptTables, runQuery } from "../../engines/sql/index.js";
import { DISCARD } from "../../io/output/byte-sink.js";
import { tempFolder } from "../../io/temp-folder.js";
import { runOnThisThread } from "../host.js";
import type { Answer, Page, Query } from "../worker/protocol.js";

/** A result is read back once and in order, which a file does as well as memory. */
const RESULT_MEMORY = 16 * 2 ** 20;
/** In characters, with some more for each cell. */
const PAGE_SIZE = 256 * 1024;

/** Holds a whole result, so that later statements need not wait for the program to read it. */
class Result implements Pick<Output, "header" | "row" | "full" | "drain"> {
  names: readonly string[] = [];
  readonly full = false;
  private readonly rows: RowStore;
  private maker: RowMaker | undefined;
  private unread: Iterator<Row, undefined> | undefined;

  constructor(readonly workspace: Workspace) {
    this.rows = new RowStore(workspace);
  }

  header(fields: Parameters<Output["header"]>[0]): void {
    this.names = new Header(fields).names;
    this.maker = new RowMaker(this.workspace, this.names.length);
  }

  row(row: Row | readonly Cell[]): void {
    this.rows.add(row instanceof Row ? row : this.maker!.make(row));
  }

  async drain(): Promise<void> {}

  nextPage(): Page {
    const rows: Cell[][] = [];
    for (let size = 0; size < PAGE_SIZE;) {
      const row: Row | undefined = (this.unread ??= this.rows[Symbol.iterator]()).next().value;
      if (!row) return { rows, isLast: true };
      const cells = row.texts().map((text, index) => (row.isNull(index) ? null : text));
      for (const cell of cells) size += 8 + (cell?.length ?? 0);
      rows.push(cells);
    }
    return { rows, isLast: false };
  }
}

export class Queries {
  private kept: KeptTables | undefined;
  private readonly results = new Map<number, Result>();

  /** The caller starts one only when the one before has ended. */
  async query({ id, plan, parameters }: Query): Promise<Answer> {
    const { memory } = plan.run;
    const space = this.kept?.workspace ?? new Workspace(memory);
    const kept = (this.kept ??= new KeptTables(space, () => tempFolder(space)));
    const result = new Result(new Workspace(Math.min(memory, RESULT_MEMORY)));
    this.results.set(id, result);
    let changes = 0;
    const onChanges = (rows: number): void => void (changes += rows);
    const command: Command = {
      ...(sql as Command),
      async start({ args, options, database, stop, ...context }) {
        const setup = { ...context, database: database!, parameters, asText: options.text === true, kept, onChanges };
        await runQuery(args[0]!, setup, result as Pick<Output, "header"> as Output);
        stop();
        return {};
      },
    };
    const notes: string[] = [];
    try {
      const steps = plan.steps.map((step) => ({ ...step, command }));
      await runOnThisThread({ ...plan, steps }, { stdout: () => DISCARD }, (line) => notes.push(line));
    } catch (error) {
      this.release(id);
      throw error;
    }
    return { names: result.names, changes, notes, page: this.nextPage(id) };
  }

  nextPage(id: number): Page {
    const page = this.results.get(id)!.nextPage();
    if (page.isLast) this.release(id);
    return page;
  }

  release(id: number): void {
    this.results.get(id)?.workspace.dispose();
    this.results.delete(id);
  }

  close(): void {
    for (const id of this.results.keys()) this.release(id);
    this.kept?.workspace.dispose();
  }
}

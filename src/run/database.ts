// Gives a command its inputs by name, and turns its changes of tables into changes of files.
import { dirname, join } from "node:path";
import { quoted, usageError } from "../core/diagnostics/index.js";
import {
  asField,
  type Database,
  type Part,
  type Table,
  type TableContent,
  type TableSource,
  type Workspace,
} from "../core/table/index.js";
import { formatFor } from "../io/formats/registry.js";
import type { EditSet } from "../io/in-place/edit-set.js";
import { versionOf } from "../io/input/version.js";
import { STDIN, inputName, isPath, type Input } from "../io/input/open-source.js";
import type { Destination } from "../io/output/destination.js";
import { tempFolder } from "../io/temp-folder.js";
import { OPEN_TOGETHER, type Inputs } from "./inputs.js";
import { writesHeader } from "./outputs.js";
import { endingsOf, isFolder, listParts, namedInputs, withParts, type NamedInput } from "./table-names.js";

interface FileSource extends TableSource, NamedInput {}

interface DatabaseSetup {
  readonly given: readonly Input[];
  readonly inputs: Inputs;
  readonly workspace: Workspace;
  /** The table of the step before, which stands for stdin. */
  readonly previous: (() => Promise<Table>) | undefined;
  /** Present if tables may be changed. */
  readonly edits: EditSet | undefined;
  readonly tellsNull: boolean;
  onOpen(table: Table): void;
}

function isFileName(name: string): boolean {
  return /^[^./\\\0][^/\\\0]*$/.test(name);
}

async function fill(destination: Destination, { names, rows }: TableContent, withHeader: boolean): Promise<void> {
  const writer = destination.startTable!(names, withHeader, names.map(asField));
  for await (const run of rows) {
    for (const row of run) writer.row(row);
    await destination.buffer.flush();
  }
  await writer.end?.();
  await destination.commit();
}

class FileDatabase implements Database {
  sources: readonly FileSource[];
  readonly isWritable: boolean;
  readonly tellsNull: boolean;
  private readonly locked = new Set<Input>();
  private readonly opened = new Map<TableSource, Table>();

  constructor(
    private readonly setup: DatabaseSetup,
    private readonly parts: ReadonlyMap<Input, readonly Part[]>,
  ) {
    this.sources = this.list();
    this.isWritable = setup.edits !== undefined;
    this.tellsNull = setup.tellsNull;
  }

  find(name: string): FileSource | undefined {
    const found = this.sources.filter(({ names }) => names.some((own) => own.toLowerCase() === name.toLowerCase()));
    if (found.length <= 1) return found[0];
    const files = found.map(({ input }) => inputName(input)).join(" and ");
    throw usageError(`${files} would be the same table ${quoted(name)}`, "give each a name, as in NAME=PATH");
  }

  async lock(names: readonly string[]): Promise<void> {
    for (const name of names) {
      const source = this.find(name);
      if (source) this.locked.add(this.editablePath(source));
      else if (this.folder !== undefined && isFileName(name)) this.locked.add(this.newPath(name));
    }
    await this.setup.edits!.lock([...this.locked] as string[]);
    // Whoever had the locks before may have made or dropped a table.
    this.sources = this.list();
  }

  async rewrite(source: TableSource, content: TableContent): Promise<void> {
    const edits = this.setup.edits!;
    const withHeader = writesHeader(edits.options, this.opened.get(source)!.hasHeader);
    await fill(await edits.rewrite(this.editablePath(source)), content, withHeader);
  }

  async create(name: string, content: TableContent): Promise<void> {
    const edits = this.setup.edits!;
    await fill(await edits.create(this.newPath(name)), content, writesHeader(edits.options, true));
  }

  rename(source: TableSource, name: string): void {
    const path = this.editablePath(source);
    this.setup.edits!.move(path, this.newPath(name, dirname(path), endingsOf(path)));
  }

  drop(source: TableSource): void {
    this.setup.edits!.remove(this.editablePath(source));
  }

  tempFolder(): string {
    return tempFolder(this.setup.workspace);
  }

  private get folder(): string | undefined {
    const folders = this.setup.given.filter(isFolder);
    return folders.length === 1 ? folders[0] : undefined;
  }

  private list(): FileSource[] {
    const { given, inputs } = this.setup;
    return withParts(namedInputs(given), this.parts, inputs.namesSheet).map((named) => {
      const source: FileSource = {
        ...named,
        // Of a file with several tables, only those that the query uses are read.
        isNamedFile:
          !named.isInFolder && !named.isPart && named.input !== STDIN && (this.parts.get(named.input)?.length ?? 0) < 2,
        version: () => versionOf(named.input),
        open: async (used) => {
          const table = await this.open(source, used);
          this.opened.set(source, table);
          this.setup.onOpen(table);
          return table;
        },
      };
      return source;
    });
  }

  private isFirst(source: FileSource): boolean {
    return !this.setup.previous && !source.isInFolder && source === this.sources[0];
  }

  private async open(source: FileSource, used: () => readonly number[]): Promise<Table> {
    const { inputs, previous, edits } = this.setup;
    const { input } = source;
    if (previous && input === STDIN) return previous();
    if (!this.locked.has(input)) {
      const isOneOfMany = this.opened.size >= OPEN_TOGETHER && !this.isFirst(source);
      const requests = { warnOfTotals: true };
      return isOneOfMany
        ? inputs.openInTurn(input, requests, false)
        : inputs.openColumns(input, this.isFirst(source), requests, used);
    }
    const setup = inputs.setup(input, this.isFirst(source), {});
    return inputs.sampled(await inputs.typed(await edits!.open(setup), setup), setup.name, true);
  }

  private editablePath(source: TableSource): string {
    const file = source as FileSource;
    const { input } = file;
    const format = this.setup.inputs.setup(input, this.isFirst(file), {}).format;
    if (isPath(input) && (format === "xlsx" || formatFor("read", format).editable)) return input;
    throw usageError(
      `only a file of delimited text or an .xlsx workbook can be edited in place, and ${inputName(input)} is not one`,
      "convert it to a CSV file first, and change that",
    );
  }

  private newPath(name: string, folder: string | undefined = this.folder, endings = ".csv"): string {
    if (folder === undefined)
      throw usageError(`the new table ${quoted(name)} needs a folder`, "give exactly one folder as an input");
    if (!isFileName(name))
      throw usageError(`no file can be named after the table ${quoted(name)}`, "use no slash, and no dot at the start");
    return join(folder, name + endings);
  }
}

export async function openDatabase(setup: DatabaseSetup): Promise<Database> {
  const tables = namedInputs(setup.given);
  const isFirst = (table: NamedInput): boolean => !setup.previous && !table.isInFolder && table === tables[0];
  return new FileDatabase(setup, await listParts(tables, (table) => setup.inputs.parts(table.input, isFirst(table))));
}

import type { ReadSetup } from "../io/format-contract.js";
import { formatByContent, formatFor, inputFormat } from "../io/formats.js";
import type { Host } from "../io/host.js";
import type { ByteSource } from "../io/input/byte-source.js";
import { STDIN, inputName, openRaw, unzipped, type Input } from "../io/input/open-source.js";
import { rowRange } from "../io/input/row-range.js";
import { readOptions, type ReadOptions } from "../io/options.js";
import { watcher } from "../io/watcher.js";
import {
  resolveOptions,
  type DeclaredType,
  type JournalSource,
  type Notes,
  type ReadRequests,
  type RowSource,
  type Workspace,
} from "../table/index.js";
import { SampledTable } from "./sampled-table.js";

/** What the steps of a run have opened and seen so far. */
class Opened {
  readonly sources: ByteSource[] = [];
  readonly declared = new Map<string, DeclaredType | undefined>();
  sheetTaken = false;
  sheetOffered = false;
}

/** Opens the inputs of one run, and closes them all at its end. */
export class Inputs {
  /** Stands between the reader of the first input and its table. */
  wrapFirst: ((source: RowSource) => RowSource) | undefined;
  /** The library replaces this, to read some formats on another thread. */
  readFormat = (setup: ReadSetup): Promise<RowSource> => formatFor("read", setup.format).read(setup);

  constructor(
    private readonly options: ReadOptions,
    private readonly host: Host,
    private readonly workspace: Workspace,
    private readonly notes: Notes,
    private readonly opened = new Opened(),
  ) {}

  /** The same inputs as one step of a chain opens them, so that their notes have its name. */
  of(command: string): Inputs {
    const inputs = new Inputs(this.options, this.host, this.workspace, this.notes.of(command), this.opened);
    inputs.wrapFirst = this.wrapFirst;
    inputs.readFormat = this.readFormat;
    return inputs;
  }

  /** `--sheet` describes the output only if no input that is open has a use for it. */
  spareSheet(): string | undefined {
    this.opened.sheetOffered = true;
    return this.opened.sheetTaken ? undefined : this.options.sheet;
  }

  /** Only at the end of a run is it known that no workbook was read or written. */
  warnOfIdleSheet(): void {
    if (this.options.sheet === undefined || this.opened.sheetTaken || this.opened.sheetOffered) return;
    this.notes.warn("--sheet had no effect: it names a sheet of an xlsx INPUT, or else of xlsx output");
  }

  setup(
    input: Input,
    isFirst: boolean,
    requests: ReadRequests,
    options: ReadOptions = this.options,
  ): Omit<ReadSetup, "source"> {
    const name = inputName(input);
    const format = inputFormat(name, isFirst, options.from);
    return { name, format, options, requests, notes: this.notes, workspace: this.workspace, host: this.host };
  }

  async open(
    input: Input,
    isFirst: boolean,
    requests: ReadRequests,
    options: ReadOptions = this.options,
  ): Promise<SampledTable> {
    const setup = this.setup(input, isFirst, requests, options);
    const isNamed = options.from !== undefined;
    // A wrong --from is refused before stdin is waited for.
    if (isNamed) formatFor("read", setup.format);
    const source = this.track(await unzipped(await this.raw(input), setup.name));
    const format = (isNamed ? undefined : await formatByContent(source)) ?? setup.format;
    this.opened.sheetTaken ||= format === "xlsx" && options.sheet !== undefined;
    const { inputSkipBeforeNumDataRows: skip, inputSkipFileAfterNumDataRows: limit } = options;
    const chosen = rowRange(await this.readFormat({ ...setup, format, source }), skip, limit);
    const rows = isFirst && this.wrapFirst ? this.wrapFirst(chosen) : chosen;
    return this.sampled(
      await this.typed(rows, setup),
      setup.name,
      false,
      options,
      input === STDIN,
      requests.skipSample,
    );
  }

  /** Applies `--typed-header`, if that is given. */
  async typed(source: RowSource, setup: Omit<ReadSetup, "source">): Promise<RowSource> {
    if (!setup.options.typedHeader) return source;
    const typed = (await import("../io/typed-header/read.js")).withDeclaredTypes(source, setup);
    typed.header.names.forEach((name, index) => {
      const type = typed.declaredTypes![index];
      const isDisputed = this.opened.declared.has(name) && this.opened.declared.get(name) !== type;
      this.opened.declared.set(name, isDisputed ? undefined : type);
    });
    return typed;
  }

  /** The type of the inputs' fields with this name, if they agree on one. */
  declaredType(name: string): DeclaredType | undefined {
    return this.opened.declared.get(name);
  }

  /** From step to step, fields keep their declared types as long as they keep their names. */
  private withDeclaredTypes(source: RowSource): RowSource {
    if (!this.options.typedHeader) return source;
    return { ...source, declaredTypes: source.header.names.map((name) => this.declaredType(name)) };
  }

  /** A table that an option names. Only the limits carry over to it. */
  openAside(path: string): Promise<SampledTable> {
    const { maxRecordSize, maxFields } = this.options;
    return this.open(path, false, {}, resolveOptions(readOptions, { maxRecordSize, maxFields }));
  }

  /** The table of the step before, which stands in for stdin. */
  passedOn(source: RowSource, inPlace: boolean, isInvented: boolean): Promise<SampledTable> {
    // A summary is written with decimal points, so `--decimal-mark ,` would read its 1.125 as 1125.
    const options = isInvented && !inPlace ? { ...this.options, decimalMark: undefined } : this.options;
    return this.sampled(this.withDeclaredTypes(source), source.header.file!, inPlace, options, true);
  }

  sampled(
    source: RowSource,
    name: string,
    inPlace: boolean,
    options: ReadOptions = this.options,
    isStdin = false,
    skipSample = false,
  ): Promise<SampledTable> {
    const { notes, workspace, host } = this;
    const { decimalMark, dateOrder } = options;
    return SampledTable.of(source, {
      name,
      isStdin,
      notes,
      workspace,
      decimalMark,
      dateOrder,
      inPlace,
      skipSample,
      batchRows: host.batchRows,
    });
  }

  async journal(input: Input): Promise<JournalSource> {
    const { journalSource } = await import("../io/journal/source.js");
    return journalSource(input, () => this.raw(input));
  }

  async raw(input: Input): Promise<ByteSource> {
    const source = await openRaw(input, this.host);
    watcher?.follow(source);
    return this.track(source);
  }

  async close(): Promise<void> {
    for (const source of this.opened.sources.splice(0).reverse()) await source.close();
  }

  private track(source: ByteSource): ByteSource {
    this.opened.sources.push(source);
    return source;
  }
}

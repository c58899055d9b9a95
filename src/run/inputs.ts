import { statSync } from "node:fs";
import { Notes, usageError } from "../core/diagnostics/index.js";
import type { TempFile } from "../core/spill/index.js";
import {
  DECLARED_TYPES,
  resolveOptions,
  type InputFacts,
  type JournalSource,
  type ReadRequests,
  type RowSource,
  type Workspace,
} from "../core/table/index.js";
import { DECLARED_AS, missingTexts } from "../core/values/index.js";
import type { Part, ReadSetup } from "../io/formats/contract.js";
import { findFormat, formatFor, inputFormat, splitPart } from "../io/formats/registry.js";
import type { Host } from "../io/host.js";
import type { ByteSource } from "../io/input/byte-source.js";
import { contentOf } from "../io/input/content.js";
import { STDIN, fileOf, inputName, isPath, openRaw, type Input } from "../io/input/open-source.js";
import { rowRange } from "../io/input/row-range.js";
import { readOptions, type ReadOptions } from "../io/options.js";
import { fileIdentity } from "../io/same-file.js";
import { watcher } from "../io/watcher.js";
import { SampledTable, type TableSettings } from "./sampled-table.js";
import { SharedInput } from "./shared-input.js";

/** At most this many inputs of a step stay open together. Each takes a descriptor and a few MiB. */
export const OPEN_TOGETHER = 8;

/** What messages call several inputs together. */
export function stackName(inputs: readonly Input[]): string {
  const [first, second] = inputs.slice(0, 2).map(inputName) as [string, string?];
  return second === undefined ? first : `${first} and ${inputs.length > 2 ? `${inputs.length - 1} more` : second}`;
}

function isRegularFile(input: Input): boolean {
  return isPath(input) && statSync(fileOf(input), { throwIfNoEntry: false })?.isFile() === true;
}

/** What the steps of a run have opened and seen so far. */
class Opened {
  readonly sources = new Set<ByteSource>();
  /** The bytes of the pipes and downloads that wait for their turn. */
  spool: TempFile | undefined;
  /** Each file of several tables that was read, and the part asked of it. */
  readonly parts: { readonly file: string; readonly part: string | undefined }[] = [];
  sheetTaken = false;
  sheetOffered = false;
}

/** Opens the inputs of one run, and closes them all at its end. */
export class Inputs {
  /** Stands between the reader and the table of each input that the first step reads in turn. */
  selectRanges: ((source: RowSource, position: number) => RowSource) | undefined;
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
    inputs.selectRanges = this.selectRanges;
    inputs.readFormat = this.readFormat;
    return inputs;
  }

  partsRead(path: string): (string | undefined)[] {
    return this.opened.parts.filter(({ file }) => fileIdentity(file) === fileIdentity(path)).map(({ part }) => part);
  }

  get namesSheet(): boolean {
    return this.options.sheet !== undefined;
  }

  /** `--sheet` describes the output only if no input that is open has a use for it. */
  sheetForOutput(): string | undefined {
    this.opened.sheetOffered = true;
    return this.opened.sheetTaken ? undefined : this.options.sheet;
  }

  /** Only at the end of a run is it known that no workbook was read or written. */
  warnOfUnusedSheet(): void {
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
    if (requests.keepAllRows) options = { ...options, keepAllRows: true };
    // A stream cannot be read a second time for the list.
    if (requests.listsParts && !isRegularFile(input)) requests = { ...requests, listsParts: false };
    const part = typeof input === "string" ? splitPart(input)?.part : input.part;
    if (part !== undefined) options = { ...options, sheet: part };
    return { name, part, format, options, requests, notes: this.notes, workspace: this.workspace, host: this.host };
  }

  /** The tables of a file whose format holds several. Other inputs have none, and a stream is not read for them. */
  async parts(input: Input, isFirst: boolean): Promise<readonly Part[]> {
    const setup = { ...this.setup(input, isFirst, {}), notes: new Notes() };
    if (!findFormat(setup.format)?.parts || !isRegularFile(input)) return [];
    const raw = await openRaw(input, this.host);
    try {
      const content = await contentOf(raw, setup.name, setup.format, this.options.from !== undefined);
      return (await findFormat(content.format)?.parts?.({ ...setup, ...content })) ?? [];
    } finally {
      await raw.close();
    }
  }

  /** `turn` is the input's position among those that the first step reads one after the other, if it is one. */
  open(
    input: Input,
    isFirst: boolean,
    requests: ReadRequests,
    options: ReadOptions = this.options,
    turn?: number,
  ): Promise<SampledTable> {
    return this.table(input, isFirst, this.setup(input, isFirst, requests, options), this.shared(turn));
  }

  /** Rows past the sample may have only the cells that are `used`, which is asked when they are first wanted. */
  async openColumns(
    input: Input,
    isFirst: boolean,
    requests: ReadRequests,
    used: () => readonly number[],
  ): Promise<SampledTable> {
    const setup = this.setup(input, isFirst, requests);
    // Declared types are checked in every cell.
    const select = isPath(input) && !this.options.typedHeader && (await this.host.shareColumns?.(setup, used));
    return this.table(input, isFirst, setup, select ? new SharedInput(select) : undefined);
  }

  private async table(
    input: Input,
    isFirst: boolean,
    setup: Omit<ReadSetup, "source">,
    shared: SharedInput | undefined,
  ): Promise<SampledTable> {
    const { options, requests } = setup;
    const rows = await this.rows(setup, shared, () => this.raw(input), []);
    const settings = { ...this.settings(setup.name, options), isStdin: input === STDIN, onTurn: shared?.startTurn };
    const parts = (): Promise<readonly Part[]> => this.parts(input, isFirst);
    return SampledTable.of(rows, { ...settings, parts, skipSample: requests.skipSample ?? false });
  }

  /**
   * For one input of many. Only its header is read now. It opens again for its first batch, which also brings its
   * sample, and closes after its last.
   */
  async openInTurn(
    input: Input,
    requests: ReadRequests,
    sampleLate = true,
    isFirst = false,
    turn?: number,
  ): Promise<SampledTable> {
    const { InputScope, checkSameHeader, repeatable } = await import("./input-scope.js");
    const { TempFile } = await import("../core/spill/index.js");
    const bytes = await repeatable(input, this.host, (this.opened.spool ??= this.workspace.own(new TempFile())));
    const workspace = new InputScope(this.workspace);
    const setup = { ...this.setup(input, isFirst, requests), workspace };
    const sources: ByteSource[] = [];
    const shared = this.shared(turn);
    const read = (notes: Notes): Promise<RowSource> =>
      this.rows({ ...setup, notes }, shared, async () => this.track(await bytes.open()), sources);
    let rows: RowSource | undefined;
    let lastFacts: InputFacts | undefined;
    const release = async (): Promise<void> => {
      lastFacts = rows?.facts?.() ?? lastFacts;
      rows = undefined;
      await this.closeAll(sources.splice(0));
      workspace.dispose();
    };
    // The notes come with the second reading.
    const { header, hasHeader, declaredTypes } = (rows = await read(new Notes()));
    await release();
    const next: RowSource["next"] = async () => {
      if (!rows) checkSameHeader(header, (rows = await read(this.notes)).header);
      return rows.next();
    };
    const { skipSample, keepReadings } = requests;
    const settings = { ...this.settings(setup.name), isStdin: input === STDIN, skipSample, keepReadings };
    const source = { header, hasHeader, declaredTypes, next, ...(lastFacts && { facts: () => lastFacts! }) };
    const table = await SampledTable.of(source, {
      ...settings,
      workspace,
      release,
      sampleLate,
      onTurn: shared?.startTurn,
    });
    // Commands pass over a table with no fields, whose notes would then be lost.
    while (header.width === 0 && (await table.next()));
    return table;
  }

  /** The inputs of a one-input command. Each is read as it would be alone. */
  async openEach(inputs: readonly Input[], requestsFor: (name: string) => ReadRequests): Promise<SampledTable[]> {
    const tables: SampledTable[] = [];
    for (const input of inputs) {
      // Rows that a command holds are read by their own input's readings, after that input is closed.
      const requests = { ...requestsFor(inputName(input)), keepReadings: true, listsParts: false };
      const turn = tables.length;
      tables.push(
        await (turn >= OPEN_TOGETHER
          ? this.openInTurn(input, requests, true, true, turn)
          : this.open(input, true, requests, this.options, turn)),
      );
    }
    return tables;
  }

  /** Those inputs as one table. */
  async openStack(inputs: readonly Input[], requestsFor: (name: string) => ReadRequests): Promise<SampledTable> {
    const { stackedSource } = await import("./stacked-source.js");
    const tables = await this.openEach(inputs, requestsFor);
    const { notes, workspace, options } = this;
    const name = stackName(inputs);
    const source = stackedSource(tables, { name, sourceField: options.sourceField, notes, workspace });
    const settings = { ...this.settings(name), isPassedOn: true, skipSample: requestsFor(name).skipSample };
    return SampledTable.of(this.withDeclaredTypes(source), settings);
  }

  private shared(turn: number | undefined): SharedInput | undefined {
    const { selectRanges } = this;
    return selectRanges && turn !== undefined ? new SharedInput((source) => selectRanges(source, turn)) : undefined;
  }

  /** `sources` gets what must be closed. */
  private async rows(
    setup: Omit<ReadSetup, "source">,
    shared: SharedInput | undefined,
    openBytes: () => Promise<ByteSource>,
    sources: ByteSource[],
  ): Promise<RowSource> {
    const { options } = setup;
    const isNamed = options.from !== undefined;
    // A wrong --from is refused before stdin is waited for.
    if (isNamed) formatFor("read", setup.format);
    const raw = await openBytes();
    sources.push(raw);
    const { source, format } = await contentOf(raw, setup.name, setup.format, isNamed);
    const hasParts = findFormat(format)?.parts !== undefined;
    if (setup.part !== undefined && !hasParts)
      throw usageError(
        `${setup.name} is read as ${format}, which holds one table`,
        "leave out the colon and the name after it",
      );
    if (hasParts) this.opened.parts.push({ file: fileOf(setup.name), part: options.sheet });
    this.opened.sheetTaken ||= hasParts && setup.part === undefined && options.sheet !== undefined;
    const { inputSkipBeforeNumDataRows: skip, inputSkipFileAfterNumDataRows: limit } = options;
    // The delimited reader tells empty rows between others from those at the end by itself.
    const keepsAll = setup.requests.keepPlaces && (format === "xlsx" || format === "fixed");
    const reading = { ...setup, format, source, options: keepsAll ? { ...options, keepEmptyRows: true } : options };
    const chosen = rowRange(await this.dataRows(reading), skip, limit);
    return this.typed(shared?.wrap(chosen) ?? chosen, setup);
  }

  /** The reader of delimited text leaves out totals and footers by itself. */
  private async dataRows(setup: ReadSetup): Promise<RowSource> {
    const source = await this.readFormat(setup);
    const { keepAllRows, strict } = setup.options;
    if (keepAllRows || strict || source.header.width < 2 || formatFor("read", setup.format).editable) return source;
    return (await import("../io/non-data/rows.js")).withoutNonData(source, setup);
  }

  /** Applies `--typed-header`, if that is given. */
  async typed(source: RowSource, setup: Omit<ReadSetup, "source">): Promise<RowSource> {
    if (!setup.options.typedHeader) return source;
    return (await import("../io/formats/typed-header/read.js")).withDeclaredTypes(source, setup);
  }

  /** From step to step, declared types travel in the fields' readings. */
  private withDeclaredTypes(source: RowSource): RowSource {
    if (!this.options.typedHeader) return source;
    const declaredTypes = source.header.indexes().map((index) => {
      const { isDeclared, type } = source.header.reading(index);
      return DECLARED_TYPES.find((declared) => isDeclared && DECLARED_AS[declared] === type);
    });
    return { ...source, declaredTypes };
  }

  /** A table that an option names. Only the limits and `--keep-all-rows` carry over to it. */
  openAuxiliary(path: string, requests: ReadRequests = {}): Promise<SampledTable> {
    const { maxRecordSize, maxFields, keepAllRows } = this.options;
    return this.open(path, false, requests, resolveOptions(readOptions, { maxRecordSize, maxFields, keepAllRows }));
  }

  /** The table of the step before, which stands in for stdin. */
  passedOn(source: RowSource, inPlace: boolean): Promise<SampledTable> {
    const settings = { ...this.settings(source.header.file!), isStdin: true, isPassedOn: true, inPlace };
    return SampledTable.of(this.withDeclaredTypes(source), settings);
  }

  sampled(
    source: RowSource,
    name: string,
    inPlace: boolean,
    options: ReadOptions = this.options,
    isStdin = false,
    skipSample = false,
  ): Promise<SampledTable> {
    return SampledTable.of(source, { ...this.settings(name, options), isStdin, inPlace, skipSample });
  }

  private settings(
    name: string,
    { decimalMark, dateOrder, firstYear, missing }: ReadOptions = this.options,
  ): TableSettings {
    const { notes, workspace, host } = this;
    return {
      name,
      isStdin: false,
      notes,
      workspace,
      decimalMark,
      dateOrder,
      firstYear,
      missing: missingTexts(missing),
      inPlace: false,
      batchRows: host.batchRows,
    };
  }

  async journal(input: Input): Promise<JournalSource> {
    const { journalSource } = await import("../io/in-place/journal/source.js");
    return journalSource(input, () => this.raw(input));
  }

  async raw(input: Input): Promise<ByteSource> {
    const source = await openRaw(input, this.host);
    watcher?.follow(source);
    return this.track(source);
  }

  close(): Promise<void> {
    return this.closeAll([...this.opened.sources]);
  }

  private async closeAll(sources: ByteSource[]): Promise<void> {
    for (const source of sources.reverse()) if (this.opened.sources.delete(source)) await source.close();
  }

  private track(source: ByteSource): ByteSource {
    this.opened.sources.add(source);
    return source;
  }
}

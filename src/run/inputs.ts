import { formatFor, inputFormat, type ReadSetup } from "../io/formats.js";
import type { Host } from "../io/host.js";
import type { ByteSource } from "../io/input/byte-source.js";
import { STDIN, inputName, openRaw, unzipped, type Input } from "../io/input/open-source.js";
import { rowRange } from "../io/input/row-range.js";
import { readOptions, type ReadOptions } from "../io/options.js";
import { resolveOptions, type Notes, type ReadRequests, type RowSource, type Workspace } from "../table/index.js";
import { SampledTable } from "./sampled-table.js";

/** Opens the inputs of one run, and closes them all at its end. */
export class Inputs {
  private readonly sources: ByteSource[] = [];

  constructor(
    private readonly options: ReadOptions,
    private readonly host: Host,
    private readonly workspace: Workspace,
    private readonly notes: Notes,
  ) {}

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
    const { read } = formatFor("read", setup.format);
    const source = this.track(await unzipped(await this.raw(input), setup.name));
    const { inputSkipBeforeNumDataRows: skip, inputSkipFileAfterNumDataRows: limit } = options;
    const rows = rowRange(await read({ ...setup, source }), skip, limit);
    return this.sampled(rows, setup.name, false, options, input === STDIN);
  }

  /** A table that an option names. Only the limits carry over to it. */
  openAside(path: string): Promise<SampledTable> {
    const { maxRecordSize, maxFields } = this.options;
    return this.open(path, false, {}, resolveOptions(readOptions, { maxRecordSize, maxFields }));
  }

  sampled(
    source: RowSource,
    name: string,
    inPlace: boolean,
    options: ReadOptions = this.options,
    isStdin = false,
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
      batchRows: host.batchRows,
    });
  }

  async raw(input: Input): Promise<ByteSource> {
    return this.track(await openRaw(input, this.host));
  }

  async close(): Promise<void> {
    for (const source of this.sources.splice(0).reverse()) await source.close();
  }

  private track(source: ByteSource): ByteSource {
    this.sources.push(source);
    return source;
  }
}

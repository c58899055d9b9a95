// The writer of CSV and other delimited text.
import { RESULTS, Region, WriteStyle, bytes, ints, kernel } from "../../../core/kernel/index.js";
import { RowMaker, type Batch, type Projection, type Row } from "../../../core/table/index.js";
import { UTF8 } from "../../encodings.js";
import { outputEncoding } from "../../output/open-sink.js";
import type { OutBuffer } from "../../output/out-buffer.js";
import type { StartTable, TableWriter, WriteSetup } from "../contract.js";
import { cellWriter, type WriterUnder } from "./cell-writer.js";
import { completeDialect, givenOutputDialect, isSimpleDialect, type Dialect } from "./dialect.js";
import { guardHeader } from "./header-guard.js";

class KernelWriter implements TableWriter {
  constructor(
    private readonly buffer: OutBuffer,
    private readonly addresses: Region,
    private readonly separator: number,
    private readonly quote: number,
    private readonly style: number,
    private readonly header: number,
  ) {}

  isRowIndependent(): boolean {
    return true;
  }

  row(row: Row): void {
    const { buffer } = this;
    const end = kernel.writeRow(
      row.at,
      row.width,
      buffer.next,
      buffer.limit,
      this.separator,
      this.quote,
      this.style,
      this.header,
    );
    if (end !== 0) {
      buffer.next = end;
    } else {
      buffer.reserve(2 * kernel.rowBytes(row.at, row.width) + 4 * row.width + 16);
      this.row(row);
    }
  }

  rows(batch: Batch, chosen: Projection | undefined): void {
    const { buffer, addresses } = this;
    const { length } = batch;
    addresses.reserve(4 * length);
    const list = addresses.at;
    batch.listAddresses(list, 0, length, 0);
    const { at, width } = chosen?.view ?? batch.at(0);
    for (let done = 0; done < length;) {
      done += kernel.writeRows(
        list + 4 * done,
        length - done,
        chosen?.indexes ?? 0,
        at,
        width,
        buffer.next,
        buffer.limit,
        this.separator,
        this.quote,
        this.style,
        this.header,
      );
      buffer.next = ints[RESULTS]!;
      if (done === length) return;
      // This row did not fit. Writing it alone makes the buffer grow.
      const row = batch.at(done++);
      this.row(chosen ? chosen.of(row) : row);
    }
  }
}

const HASH = 0x23;

async function writerFor(setup: WriteSetup, dialect: Dialect): Promise<WriterUnder> {
  const { options, buffer, nullText } = setup;
  if (!isSimpleDialect(dialect) || !dialect.quote || nullText !== undefined) return cellWriter(setup, dialect);
  const style =
    (options.outputAlwaysQuote ? WriteStyle.alwaysQuote : 0) |
    (options.outputQuoteEmpty ? WriteStyle.quoteEmpty : 0) |
    (options.outputCrlf ? WriteStyle.crlf : 0);
  const addresses = setup.workspace.own(new Region());
  const fastUnder: WriterUnder = (header) =>
    new KernelWriter(
      buffer,
      addresses,
      dialect.separator.charCodeAt(0),
      dialect.quote.charCodeAt(0),
      style,
      header?.at ?? 0,
    );
  if (options.outputComment === undefined) return fastUnder;
  const byCellUnder = await cellWriter(setup, dialect);
  return (header) => {
    const [fast, byCell] = [fastUnder(header), byCellUnder(header)];
    return { row: (row) => (bytes[row.start(0)] === HASH ? byCell : fast).row(row) };
  };
}

function writeComment({ options, buffer }: WriteSetup): void {
  for (const line of options.outputComment?.split(/\r\n?|\n/) ?? [])
    buffer.text(`# ${line}${options.outputCrlf ? "\r\n" : "\n"}`);
}

export async function prepareCsvWriter(setup: WriteSetup): Promise<StartTable> {
  const { options, format, buffer } = setup;
  const dialect = completeDialect(givenOutputDialect(options, format));
  const writerUnder = await writerFor(setup, dialect);
  const { codec, bom } = await outputEncoding(options);
  const mayGetBom = codec === UTF8 && !bom;
  return (names, withHeader) => {
    writeComment(setup);
    if (!withHeader) return writerUnder(undefined);
    const maker = new RowMaker(setup.workspace, names.length);
    const header = maker.make(names);
    const start = buffer.length;
    writerUnder(undefined).row(header);
    guardHeader(buffer, start, { names, dialect, lineEnd: options.outputCrlf ? "\r\n" : "\n", mayGetBom });
    return Object.assign(writerUnder(names.length > 1 ? header : undefined), { end: () => maker.dispose() });
  };
}

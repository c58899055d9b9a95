// The writer of CSV and other delimited text.
import { RESULTS, Region, WriteStyle, bytes, ints, kernel } from "../../../core/kernel/index.js";
import { RowMaker, type Batch, type Projection, type Row } from "../../../core/table/index.js";
import type { OutBuffer } from "../../output/out-buffer.js";
import type { StartTable, TableWriter, WriteSetup } from "../contract.js";
import { cellWriter } from "./cell-writer.js";
import { completeDialect, givenOutputDialect, isSimpleDialect } from "./dialect.js";

class KernelWriter implements TableWriter {
  constructor(
    private readonly buffer: OutBuffer,
    private readonly addresses: Region,
    private readonly separator: number,
    private readonly quote: number,
    private readonly style: number,
  ) {}

  isRowIndependent(): boolean {
    return true;
  }

  row(row: Row): void {
    const { buffer } = this;
    const end = kernel.writeRow(row.at, row.width, buffer.next, buffer.limit, this.separator, this.quote, this.style);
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
    for (let index = 0; index < length; index++) ints[(list >> 2) + index] = batch.at(index).at;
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

async function writerFor(setup: WriteSetup): Promise<TableWriter> {
  const { options, format, buffer, nullText } = setup;
  const dialect = completeDialect(givenOutputDialect(options, format));
  if (!isSimpleDialect(dialect) || !dialect.quote || nullText !== undefined) return cellWriter(setup, dialect);
  const style =
    (options.outputAlwaysQuote ? WriteStyle.alwaysQuote : 0) |
    (options.outputQuoteEmpty ? WriteStyle.quoteEmpty : 0) |
    (options.outputCrlf ? WriteStyle.crlf : 0);
  const fast = new KernelWriter(
    buffer,
    setup.workspace.own(new Region()),
    dialect.separator.charCodeAt(0),
    dialect.quote.charCodeAt(0),
    style,
  );
  if (options.outputComment === undefined) return fast;
  const byCell = await cellWriter(setup, dialect);
  return { row: (row) => (bytes[row.start(0)] === HASH ? byCell : fast).row(row) };
}

function writeComment({ options, buffer }: WriteSetup): void {
  for (const line of options.outputComment?.split(/\r\n?|\n/) ?? [])
    buffer.text(`# ${line}${options.outputCrlf ? "\r\n" : "\n"}`);
}

function looksPadded([, ...later]: readonly string[]): boolean {
  const spaced = later.at(-1) === "" ? later.slice(0, -1) : later;
  return spaced.length > 0 && spaced.every((cell) => cell.startsWith(" "));
}

/** If the header and the rows have a space after every separator, the next reader drops those spaces as padding. */
function withPaddingNote(writer: TableWriter, { notes }: WriteSetup): TableWriter {
  let allPadded = true;
  return {
    row(row) {
      allPadded &&= looksPadded(row.texts());
      writer.row(row);
    },
    end() {
      if (!allPadded) return;
      notes.note("the spaces after the separators would be read back as padding; --output-always-quote keeps them");
    },
  };
}

export async function prepareCsvWriter(setup: WriteSetup): Promise<StartTable> {
  const writer = await writerFor(setup);
  return (names, withHeader) => {
    writeComment(setup);
    if (!withHeader) return writer;
    const maker = new RowMaker(setup.workspace, names.length);
    writer.row(maker.make(names));
    maker.dispose();
    return looksPadded(names) && !setup.options.outputAlwaysQuote ? withPaddingNote(writer, setup) : writer;
  };
}

import { WriteStyle, kernel } from "../../kernel/index.js";
import { RowMaker, type Row } from "../../table/index.js";
import type { StartTable, TableWriter, WriteSetup } from "../formats.js";
import type { OutBuffer } from "../output/out-buffer.js";
import { CellEncoder } from "./cell-encoder.js";
import { completeDialect, givenOutputDialect, isEveryday } from "./dialect.js";

class KernelWriter implements TableWriter {
  constructor(
    private readonly buffer: OutBuffer,
    private readonly separator: number,
    private readonly quote: number,
    private readonly style: number,
  ) {}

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
}

async function writerFor({ options, format, buffer, notes }: WriteSetup): Promise<TableWriter> {
  const dialect = completeDialect(givenOutputDialect(options, format));
  if (isEveryday(dialect) && dialect.quote) {
    const style =
      (options.outputAlwaysQuote ? WriteStyle.alwaysQuote : 0) |
      (options.outputQuoteEmpty ? WriteStyle.quoteEmpty : 0) |
      (options.outputCrlf ? WriteStyle.crlf : 0);
    return new KernelWriter(buffer, dialect.separator.charCodeAt(0), dialect.quote.charCodeAt(0), style);
  }
  const encoder = await CellEncoder.for(dialect, options);
  const lineEnd = options.outputCrlf ? "\r\n" : "\n";
  return {
    row(row) {
      const cells = row.texts();
      if (!dialect.quote && (cells.length === 1 ? /^ *$/.test(cells[0]!) : cells.every((cell) => cell === ""))) {
        notes.note("without quotes, a row of empty cells reads back only with --keep-empty-rows", row);
      }
      buffer.text(encoder.record(cells) + lineEnd);
    },
  };
}

function looksPadded([, ...later]: readonly string[]): boolean {
  const spaced = later.at(-1) === "" ? later.slice(0, -1) : later;
  return spaced.length > 0 && spaced.every((cell) => cell.startsWith(" "));
}

/** If the header and the rows have a space after every separator, the next reader drops those spaces as padding. */
function warningOfPadding(writer: TableWriter, { notes }: WriteSetup): TableWriter {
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
    if (!withHeader) return writer;
    const maker = new RowMaker(setup.workspace, names.length);
    writer.row(maker.make(names));
    maker.dispose();
    return looksPadded(names) && !setup.options.outputAlwaysQuote ? warningOfPadding(writer, setup) : writer;
  };
}

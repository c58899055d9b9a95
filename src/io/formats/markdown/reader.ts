// The first pipe table of a Markdown document.
import type { RowSource } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { parseError } from "../records/errors.js";
import { parseLines, trimmed, type Emit, type LineParser } from "../records/parse.js";
import { fitRagged } from "../records/ragged.js";
import { streamedTable } from "../records/tables.js";
import { Blocks } from "./blocks.js";
import { splitRow, unescapeCell } from "./cells.js";

const RULE_CELL = /^:?-+:?$/;
const RAGGED = { separator: "|", long: "put a backslash before a pipe that is text, or give --lenient" };

class TableFinder implements LineParser {
  private state: "above" | "inside" | "below" = "above";
  private hasText = false;
  private readonly blocks = new Blocks();
  /** The line that ended the table, until a blank one follows. */
  private endLine: number | undefined;
  private previous: readonly string[] | undefined;
  private width = 0;

  constructor(
    private readonly setup: ReadSetup,
    private readonly emit: Emit,
  ) {}

  line(given: string, line: number): void {
    const isBlank = trimmed(given) === "";
    this.hasText ||= !isBlank;
    const found = this.blocks.read(given, this.state === "inside");
    const cells = found && splitRow(trimmed(found.text)).map(trimmed);
    if (this.state === "inside") {
      if (cells && found.continues) return this.row(cells, line);
      [this.state, this.endLine] = ["below", line];
    }
    if (isBlank) this.endLine = undefined;
    else if (this.endLine !== undefined && given.includes("|")) {
      const message = `line ${this.endLine} starts another block and ends the table, so this line is not read as a row`;
      this.setup.notes.warn(message, { file: this.setup.name, line }, "row below the table");
    }
    const previous = found?.continues ? this.previous : undefined;
    this.previous = cells;
    if (!previous?.length || cells?.length !== previous.length || !cells.every((cell) => RULE_CELL.test(cell))) return;
    // Hyphens alone underline a heading.
    if (!/[|:]/.test(given)) return;
    this.previous = undefined;
    if (this.state === "below")
      return this.setup.notes.note("only the first table is read; --skip-lines N skips it", {
        file: this.setup.name,
        line: line - 1,
      });
    this.state = "inside";
    this.width = previous.length;
    this.emit(previous.map(unescapeCell), line - 1);
  }

  end(): void {
    if (this.state !== "above" || !this.hasText) return;
    const hint =
      "a table starts with a line like | a | b |, then | --- | --- | with as many cells, and is not in HTML, a code fence or indented by four spaces";
    throw parseError(this.setup, undefined, "there is no Markdown table", hint);
  }

  private row(written: readonly string[], line: number): void {
    const cells = written.map(unescapeCell);
    fitRagged(this.setup, cells, this.width, line, RAGGED);
    this.emit(cells, line);
  }
}

export function openMarkdown(setup: ReadSetup): Promise<RowSource> {
  return streamedTable(
    setup,
    parseLines(setup, (emit) => new TableFinder(setup, emit)),
    "first record",
  );
}

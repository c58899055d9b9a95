// The first pipe table of a Markdown document.
import type { RowSource } from "../../table/index.js";
import type { ReadSetup } from "../format-contract.js";
import { parseError } from "../records/faults.js";
import { parseLines, trimmed, type Emit, type LineParser } from "../records/parse.js";
import { fitRagged } from "../records/ragged.js";
import { streamedTable } from "../records/tables.js";
import { splitRow, unescapeCell } from "./cells.js";

const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,})/;
const RULE_CELL = /^:?-+:?$/;
/** A heading or a quotation ends a table even if it holds a pipe. */
const OTHER_BLOCK = /^(?:#{1,6}|>) /;
const RAGGED = { separator: "|", long: "put a backslash before a pipe that is text, or give --lenient" };

class TableFinder implements LineParser {
  private state: "above" | "inside" | "below" = "above";
  private hasText = false;
  private fence: string | undefined;
  private previous: readonly string[] | undefined;
  private width = 0;

  constructor(
    private readonly setup: ReadSetup,
    private readonly emit: Emit,
  ) {}

  line(given: string, line: number): void {
    const text = trimmed(given);
    this.hasText ||= text !== "";
    const cells = this.isCode(text) ? undefined : splitRow(text)?.map(trimmed);
    if (this.state === "inside") {
      if (cells && !OTHER_BLOCK.test(text)) return this.row(cells, line);
      this.state = "below";
    }
    const { previous } = this;
    this.previous = cells;
    if (!previous?.length || cells?.length !== previous.length || !cells.every((cell) => RULE_CELL.test(cell))) return;
    this.previous = undefined;
    if (this.state === "below")
      return this.setup.notes.note("only the first table is read; --skip-lines N passes over it", {
        file: this.setup.name,
        line: line - 1,
      });
    this.state = "inside";
    this.width = previous.length;
    this.emit(previous.map(unescapeCell), line - 1);
  }

  end(): void {
    if (this.state !== "above" || !this.hasText) return;
    const hint = "a table starts with a line like | a | b |, then | --- | --- | with as many cells";
    throw parseError(this.setup, undefined, "there is no Markdown table", hint);
  }

  private row(written: readonly string[], line: number): void {
    const cells = written.map(unescapeCell);
    fitRagged(this.setup, cells, this.width, line, RAGGED);
    this.emit(cells, line);
  }

  /** Follows the code fences, between which a table is only an example. */
  private isCode(text: string): boolean {
    const mark = FENCE.exec(text)?.[0];
    if (this.fence === undefined) return (this.fence = mark) !== undefined;
    if (mark === text && mark.startsWith(this.fence)) this.fence = undefined;
    return true;
  }
}

export function openMarkdown(setup: ReadSetup): Promise<RowSource> {
  return streamedTable(
    setup,
    parseLines(setup, (emit) => new TableFinder(setup, emit)),
    "first record",
  );
}

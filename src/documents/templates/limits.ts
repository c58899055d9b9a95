// A document is built in memory and cannot spill to disk. These limits keep it within --memory plus a fixed margin.
import { CsvuError } from "../../core/diagnostics/index.js";
import type { Template, TemplateRow } from "./template.js";

/** The memory that a run may use however small `--memory` is. */
const MARGIN = 64 * 2 ** 20;
/** Bytes in V8's heap for a row and for each of its cells, besides their text. */
const [ROW_BYTES, CELL_BYTES] = [250, 100];

export function sizeOfCell(text: string): number {
  return CELL_BYTES + 2 * text.length;
}

export function sizeOfRow({ cells }: TemplateRow): number {
  return cells.reduce((size, text) => size + sizeOfCell(text), ROW_BYTES);
}

function limitError(message: string, remedy: string): CsvuError {
  return new CsvuError(message, { hint: `${remedy}, or raise --memory` });
}

const formatCount = (count: number): string => count.toLocaleString("en-US");

export class Limits {
  /** The maximum length of a document, in characters. */
  private readonly text: number;
  /** The maximum length of a list, a range, or a text that one of Liquid's own filters works on. */
  readonly items: number;
  private readonly rowBytes: number;
  private readonly held = { run: 0, document: 0 };

  constructor(memory: number) {
    const allowed = memory + MARGIN;
    this.text = Math.floor(allowed / 8);
    this.items = Math.floor(allowed / 128);
    this.rowBytes = Math.floor(allowed / 3);
  }

  startDocument(): void {
    this.held.document = 0;
  }

  /** Wraps a template so that it throws if a document is too long. */
  guard(template: Template): Template {
    return {
      used: template.used,
      render: (scope) => {
        try {
          const text = template.render(scope);
          this.checkText(text.length);
          return text;
        } catch (error) {
          throw this.explain(error);
        }
      },
    };
  }

  /**
   * Turns V8's length error into the limit error. One step, such as an escape, can hit it before the result is checked.
   */
  explain(error: unknown): unknown {
    return error instanceof RangeError && /^Invalid (string|array) length/.test(error.message) ? this.tooLong() : error;
  }

  private tooLong(): CsvuError {
    return limitError(
      `the document is longer than the limit of ${formatCount(this.text)} characters`,
      "make several documents",
    );
  }

  checkText(length: number): void {
    if (length > this.text) throw this.tooLong();
  }

  checkItems(count: number): void {
    if (!(count > this.items)) return;
    throw limitError(`a range, list or text is longer than the limit of ${formatCount(this.items)}`, "make it shorter");
  }

  /** Throws unless rows of this size fit beside those that are held. */
  checkRows(bytes: number): void {
    if (this.held.run + this.held.document + bytes <= this.rowBytes) return;
    const limit = `${Math.floor(this.rowBytes / 2 ** 20)} MiB`;
    throw limitError(
      `the template holds more rows at once than fit in ${limit}`,
      "filter and sort them in an earlier step",
    );
  }

  /** Counts rows that stay in memory until the document, or the run, ends. */
  holdRows(bytes: number, until: "document" | "run"): void {
    this.checkRows(bytes);
    this.held[until] += bytes;
  }
}

/** Joins pieces in chunks. A string built with `+=` keeps each piece separately, which takes many times the memory. */
export class TextBuilder {
  private readonly chunks: string[] = [];
  private pieces: string[] = [];
  private length = 0;

  constructor(private readonly limits: Limits) {}

  add(piece: string): void {
    this.limits.checkText((this.length += piece.length));
    if (this.pieces.push(piece) < 1024) return;
    this.chunks.push(this.pieces.join(""));
    this.pieces = [];
  }

  toString(): string {
    return this.chunks.concat(this.pieces).join("");
  }
}

import { TempFile } from "../../core/spill/index.js";

const CONTEXT = 3;
const CHUNK = 256 * 1024;

/** Dresses a line for its reader. Both strings have a character a byte. */
export type Style = (line: string) => string;

function range(linesAbove: number, count: number): string {
  return count === 1 ? `${linesAbove + 1}` : `${count === 0 ? linesAbove : linesAbove + 1},${count}`;
}

/** Groups lines into the hunks of a unified diff. A hunk starts with its length, so its lines wait in a file. */
export class Hunks {
  private readonly spool = new TempFile();
  /** Finished output, in which a pair stands for a part of the spool. */
  private readonly ready: (string | [start: number, end: number])[] = [];
  private body = "";
  private bodyStart = 0;
  /** The unchanged lines since the last change, as far as they may still be shown. */
  private readonly context: string[] = [];
  private oldLines = 0;
  private newLines = 0;
  private start: { readonly old: number; readonly new: number } | undefined;

  constructor(private readonly style: Style) {}

  keep(line: string): void {
    this.oldLines++;
    this.newLines++;
    this.context.push(line);
    if (this.start && this.context.length > 2 * CONTEXT) this.close();
    while (!this.start && this.context.length > CONTEXT) this.context.shift();
  }

  remove(line: string): void {
    this.change("-", line);
    this.oldLines++;
  }

  add(line: string): void {
    this.change("+", line);
    this.newLines++;
  }

  close(): void {
    const { start, context, spool } = this;
    if (!start) return;
    for (const line of context.splice(0, CONTEXT)) this.append(" ", line);
    const old = range(start.old, this.oldLines - context.length - start.old);
    const next = range(start.new, this.newLines - context.length - start.new);
    this.ready.push(this.style(`@@ -${old} +${next} @@\n`), [this.bodyStart, spool.size], this.body);
    [this.start, this.body, this.bodyStart] = [undefined, "", spool.size];
  }

  /** The hunks that were closed since the last call. */
  *take(): Generator<Buffer> {
    let text = "";
    for (const part of this.ready.splice(0)) {
      if (typeof part === "string") text += part;
      else {
        for (let [offset, end] = part; offset < end; offset += CHUNK, text = "") {
          const piece = Buffer.allocUnsafe(Math.min(CHUNK, end - offset));
          this.spool.read(piece, 0, piece.length, offset);
          if (text !== "") yield Buffer.from(text, "latin1");
          yield piece;
        }
      }
    }
    if (text !== "") yield Buffer.from(text, "latin1");
  }

  dispose(): void {
    this.spool.dispose();
  }

  private change(sign: string, line: string): void {
    const { context } = this;
    this.start ??= { old: this.oldLines - context.length, new: this.newLines - context.length };
    if (context.length > 0) for (const kept of context.splice(0)) this.append(" ", kept);
    this.append(sign, line);
  }

  private append(sign: string, line: string): void {
    this.body += line.endsWith("\n")
      ? this.style(sign + line)
      : `${this.style(`${sign}${line}\n`)}\\ No newline at end of file\n`;
    if (this.body.length < CHUNK) return;
    this.spool.append(Buffer.from(this.body, "latin1"));
    this.body = "";
  }
}

/** Bytes with random access. */
export interface Text {
  readonly size: number;
  slice(offset: number, end: number): Buffer;
}

const CHUNK = 64 * 1024;
const MAX_LINES = 64 * 1024;
const MAX_BYTES = 4 * 2 ** 20;

function countLines(text: Text): number {
  let count = 0;
  for (let offset = 0; offset < text.size; offset += CHUNK) {
    const chunk = text.slice(offset, offset + CHUNK).toString("latin1");
    for (let at = -1; (at = chunk.indexOf("\n", at + 1)) >= 0;) count++;
    if (offset + CHUNK >= text.size && !chunk.endsWith("\n")) count++;
  }
  return count;
}

/** The next lines of a text. Each keeps its LF, the only line end that `patch` knows, and has a character a byte. */
export class LineWindow {
  lines: string[] = [];
  /** How many lines come after `lines`. */
  unread: number;
  private offset = 0;
  private bytes = 0;
  private partial = "";

  constructor(private readonly text: Text) {
    this.unread = countLines(text);
  }

  get left(): number {
    return this.lines.length + this.unread;
  }

  /** Reads at least one line, if there is one. With `isWide`, it reads as many as are compared at once. */
  fill(isWide: boolean): void {
    const { text, lines } = this;
    const wantsMore = (): boolean =>
      lines.length === 0 || (isWide && lines.length < MAX_LINES && this.bytes < MAX_BYTES);
    while (this.offset < text.size && wantsMore()) {
      const chunk = text.slice(this.offset, (this.offset += CHUNK)).toString("latin1");
      let start = 0;
      for (let end; (end = chunk.indexOf("\n", start) + 1) > 0; start = end) this.add(chunk.slice(start, end));
      this.partial += chunk.slice(start);
      if (this.offset >= text.size && this.partial !== "") this.add("");
    }
  }

  drop(count: number): void {
    for (const line of this.lines.splice(0, count)) this.bytes -= line.length;
  }

  private add(ending: string): void {
    const line = this.partial + ending;
    this.partial = "";
    this.lines.push(line);
    this.bytes += line.length;
    this.unread--;
  }
}

// The text of a cell, as a browser lays it out.

export class CellText {
  private text = "";
  /** What stands before the next text, if any comes. */
  private gap: "" | " " | "\n" = "";
  private isLineStart = true;
  /** Whether some white space is to stay as it is written. */
  private isExact = false;

  add(text: string, keepsSpace: boolean): void {
    this.isExact ||= keepsSpace;
    if (keepsSpace) return this.append(text);
    const words = text.replace(/[ \t\r\n\f]+/g, " ");
    const [start, end] = [words.startsWith(" ") ? 1 : 0, words.length - (words.endsWith(" ") ? 1 : 0)];
    if (start > 0) this.separate(" ");
    if (start < end) this.append(words.slice(start, end));
    if (end < words.length) this.separate(" ");
  }

  separate(gap: " " | "\n"): void {
    if (this.gap !== "\n") this.gap = gap;
  }

  breakLine(keepsSpace: boolean): void {
    this.isExact ||= keepsSpace;
    this.text += "\n";
    [this.gap, this.isLineStart] = ["", true];
  }

  /** Pages pad cells with no-break spaces and line breaks, which are trimmed too. */
  toString(): string {
    return this.isExact ? this.text.replace(/\r\n?/g, "\n") : this.text.trim();
  }

  private append(text: string): void {
    this.text += this.isLineStart ? text : this.gap + text;
    [this.gap, this.isLineStart] = ["", false];
  }
}

/** Latin letters and signs, which take one cell each. Splitting text into graphemes is far slower than this test. */
const NARROW = /^[\x20-\x7e\xa0-\xac\xae-\u02ff€…]*$/;

/** Measures, pads and cuts text in terminal cells: CJK and emoji take two, combining marks none. Give it `visible` text. */
export class Ruler {
  private readonly graphemes = new Intl.Segmenter("en");

  private constructor(private readonly measure: (text: string) => number) {}

  static async load(): Promise<Ruler> {
    return new Ruler((await import("string-width")).default);
  }

  width(text: string): number {
    return NARROW.test(text) ? text.length : this.measure(text);
  }

  padEnd(text: string, width: number): string {
    return text + this.padding(text, width);
  }

  padStart(text: string, width: number): string {
    return this.padding(text, width) + text;
  }

  /** Text that is too wide ends in `…`. No character is split, so the result may be a cell short. `width` is 1 or more. */
  cut(text: string, width: number): string {
    if (NARROW.test(text)) return text.length <= width ? text : `${text.slice(0, width - 1)}…`;
    let used = 0;
    let kept = 0;
    for (const { segment, index } of this.graphemes.segment(text)) {
      used += this.width(segment);
      if (used > width) return `${text.slice(0, kept)}…`;
      if (used < width) kept = index + segment.length;
    }
    return text;
  }

  /** Breaks text into lines of at most `width` cells, after a space where there is one. */
  wrap(text: string, width: number): string[] {
    if (this.width(text) <= width) return [text];
    const lines: string[] = [];
    let line = "";
    for (const { segment } of this.graphemes.segment(text)) {
      while (line !== "" && segment !== " " && this.width(line + segment) > width) {
        const end = line.lastIndexOf(" ") + 1 || line.length;
        lines.push(line.slice(0, end).trimEnd());
        line = line.slice(end);
      }
      line += segment;
    }
    return [...lines, line.trimEnd()];
  }

  private padding(text: string, width: number): string {
    return " ".repeat(Math.max(0, width - this.width(text)));
  }
}

// Breaks plain text into lines and pages for a monospaced font.

const TAB_STOP = 8;

function expandTabs(line: string): string {
  return line
    .split("\t")
    .reduce((before, part) => before + " ".repeat(TAB_STOP - ([...before].length % TAB_STOP)) + part);
}

/** Breaks at spaces, and inside a word only if it is longer than a line. */
function wrap(line: string, columns: number): string[] {
  if (line.length <= columns) return [line];
  const chars = [...line];
  const lines: string[] = [];
  let start = 0;
  while (chars.length - start > columns) {
    const ahead = chars.slice(start, start + columns + 1);
    const space = ahead.lastIndexOf(" ");
    const length = space > ahead.findIndex((char) => char !== " ") ? space : columns;
    lines.push(ahead.slice(0, length).join("").trimEnd());
    for (start += length; chars[start] === " ";) start++;
  }
  return [...lines, chars.slice(start).join("")];
}

export interface PageShape {
  readonly columns: number;
  readonly rows: number;
}

/** Returns at least one page, and a form feed starts a new one. `printable` gives a line as it will be drawn. */
export function paginate(text: string, { columns, rows }: PageShape, printable: (line: string) => string): string[][] {
  const pages: string[][] = [];
  for (const part of text.trimEnd().split(/\f(?:\r?\n)?/)) {
    const lines = part
      .trimEnd()
      .split(/\r\n|[\n\r\v\x85\u2028\u2029]/)
      .flatMap((line) => wrap(printable(expandTabs(line.trimEnd())), columns));
    for (let first = 0; first < lines.length; first += rows) pages.push(lines.slice(first, first + rows));
  }
  return pages;
}

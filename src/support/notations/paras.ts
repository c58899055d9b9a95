// Writes a cell as a line `name: value`, and reads it back. Both are in one file, since each must undo the other.

const ESCAPED: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\\": "\\\\" };
const UNESCAPED: Readonly<Record<string, string>> = { n: "\n", r: "\r" };

export function escapeValue(text: string): string {
  return text.replace(/[\\\n\r]/g, (character) => ESCAPED[character]!);
}

/** The label before each field's value, the colon included. */
export function labelsOf(names: readonly string[], align: boolean): string[] {
  const escaped = names.map((name) => escapeValue(name).replaceAll(":", "\\:"));
  const lengths = escaped.map((name) => [...name].length);
  const width = align ? lengths.reduce((most, length) => Math.max(most, length), 0) : 0;
  return escaped.map((name, index) => {
    const padded = name + " ".repeat(Math.max(0, width - lengths[index]!));
    // A space at the start would continue the line above, and U+FEFF would be mistaken for a BOM.
    return `${padded.replace(/^[ \uFEFF]/, "\\$&")}:`;
  });
}

/** Cuts a line into lines of `width` characters, of which all but the first start with a space. */
export function fold(line: string, width: number): string {
  if (line.length <= width) return line;
  const characters = [...line];
  let folded = characters.slice(0, width).join("");
  for (let at = width; at < characters.length; at += width - 1)
    folded += `\n ${characters.slice(at, at + width - 1).join("")}`;
  return folded;
}

/** A backslash that starts no escape is text, as in `C:\docs`. */
function unescape(text: string, escapes: RegExp): string {
  return text.includes("\\") ? text.replace(escapes, (_, next: string) => UNESCAPED[next] ?? next) : text;
}

/** Reads an unfolded line. Undefined if it has no colon. */
export function parseLine(line: string): [name: string, value: string] | undefined {
  let colon = 0;
  while (colon < line.length && line[colon] !== ":") colon += line[colon] === "\\" ? 2 : 1;
  if (colon >= line.length) return undefined;
  const value = line.slice(colon + (line[colon + 1] === " " ? 2 : 1));
  return [unescape(line.slice(0, colon), /\\([\\nr: \uFEFF])/g), unescape(value, /\\([\\nr])/g)];
}

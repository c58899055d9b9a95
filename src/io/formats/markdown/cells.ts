// Cells of a pipe table. Backslashes are doubled only where they would escape something, so `C:\new` stays readable.

/** A pipe, the start of an HTML tag, or one of the character references that stand for white space here. */
const MARKUP = String.raw`\||<(?=[a-z/!?])|&(?=#(?:9|13|32);)`;
const TO_ESCAPE = new RegExp(String.raw`(?<!\\)(\\*)(?:(${MARKUP})|(\r\n?|\n|^[ \t]|[ \t]$))`, "gi");
const TO_UNESCAPE = new RegExp(String.raw`(?<!\\)(\\*)(?:(<br ?/?>)|&#(9|13|32);|(${MARKUP}))`, "gi");

export function escapeCell(text: string): string {
  return text.replace(TO_ESCAPE, (_, slashes: string, markup: string | undefined, space: string) => {
    const spelled = markup ? `\\${markup}` : /[\r\n]/.test(space) ? "<br>" : `&#${space.charCodeAt(0)};`;
    return slashes + slashes + spelled;
  });
}

export function unescapeCell(text: string): string {
  return text.replace(TO_UNESCAPE, (all, slashes: string, lineBreak?: string, code?: string) => {
    const kept = slashes.slice(0, slashes.length >> 1);
    if (slashes.length % 2 === 1 || !(lineBreak ?? code)) return kept + all.slice(slashes.length);
    return kept + (lineBreak ? "\n" : String.fromCharCode(Number(code)));
  });
}

/** The cells of a trimmed line, as they are written. */
export function splitRow(line: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === "\\") at++;
    else if (line[at] === "|") {
      if (at > 0) cells.push(line.slice(start, at));
      start = at + 1;
    }
  }
  if (start < line.length) cells.push(line.slice(start));
  return cells;
}

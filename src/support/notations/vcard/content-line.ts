// The syntax of a vCard 3.0 line (RFC 2426).

const LINE_BYTES = 75;

/** Text as a value, or as one part of a structured value. Control characters, which a card cannot hold, become spaces. */
export function escapeVcard(text: string): string {
  return text
    .replace(/[\\,;]/g, "\\$&")
    .replace(/\r\n?|\n/g, "\\n")
    .replace(/[^\t -~\u0080-\uffff]/g, " ");
}

/** A line with its end, folded after 75 bytes and never inside a character. */
export function foldedLine(line: string, lineEnd = "\r\n"): string {
  if (Buffer.byteLength(line) <= LINE_BYTES) return line + lineEnd;
  let folded = "";
  let used = 0;
  for (const character of line) {
    const size = Buffer.byteLength(character);
    if (used + size > LINE_BYTES) {
      folded += `${lineEnd} `;
      used = 1;
    }
    folded += character;
    used += size;
  }
  return folded + lineEnd;
}

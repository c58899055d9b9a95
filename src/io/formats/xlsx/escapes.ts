// A workbook writes a character that XML forbids as _xHHHH_, and so must escape text that looks like that.

const UNSAFE = /[&<>"\0-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[\dA-Fa-f]{4}[_\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff])/g;
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;" };

function escapeCharacter(character: string): string {
  return ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
}

/** Escapes text for a workbook's XML. */
export function escaped(text: string): string {
  return text.search(UNSAFE) < 0 ? text : text.replace(UNSAFE, escapeCharacter);
}

/** Decodes the _xHHHH_ escapes in text from the XML parser. */
export function unescaped(text: string): string {
  if (!text.includes("_x")) return text;
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

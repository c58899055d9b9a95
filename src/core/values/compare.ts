/** Orders texts by code point, as their UTF-8 bytes are ordered. JavaScript's `<` puts emoji before U+E000. */
export function compareText(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    if (a.charCodeAt(at) !== b.charCodeAt(at)) return a.codePointAt(at)! < b.codePointAt(at)! ? -1 : 1;
  }
  return Math.sign(a.length - b.length);
}

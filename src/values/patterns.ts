// Regular expressions made from a user's text.

export function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** Tries the longest text first. */
export function anyOf(texts: readonly string[]): string {
  const longestFirst = [...texts].sort((a, b) => b.length - a.length);
  return longestFirst.map(literal).join("|");
}

/** The pattern, or what is wrong with it. Unicode mode knows \p{L} and emoji, but refuses harmless escapes like \-. */
export function userPattern(source: string): RegExp | string {
  let fault = "";
  for (const flags of ["u", ""]) {
    try {
      return new RegExp(source, flags);
    } catch (error) {
      fault = (error as SyntaxError).message.split(": ").at(-1)!;
    }
  }
  return fault;
}

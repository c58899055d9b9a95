// Splits an unfinished command line as a shell would, without running or expanding any of it.

export type Quote = "" | "'" | '"';

export interface Word {
  /** As typed. */
  readonly raw: string;
  /** Without quotes and backslashes. */
  readonly text: string;
  /** The quote that is still open at its end. */
  readonly quote: Quote;
  /** The `<` or `>` before it. */
  readonly redirect?: string | undefined;
}

export interface Line {
  /** The words of the command that the cursor is in, from the program's name on. */
  readonly words: readonly Word[];
  /** The word that is being completed, cut off at the cursor. */
  readonly current: Word;
  /** The words of each command that stands before it in its pipeline. */
  readonly piped: readonly (readonly Word[])[];
}

const PIECE = /\\.?|'[^']*'?|"(?:\\.?|[^"\\])*"?|[^ \t\n|;&<>()\\'"]+/s;
const TOKEN = new RegExp(`\\|[|&]|[|;&()\\n]|\\d*[<>][>&]?|\\\\\\n|(?:${PIECE.source})+`, "gs");
const REDIRECT = /^\d*[<>]/;
const SEPARATOR = /^[|;&()\n]/;

export function readWord(raw: string, redirect?: string): Word {
  let [text, quote]: [string, Quote] = ["", ""];
  for (let at = 0; at < raw.length; at++) {
    const char = raw[at]!;
    const escapes = char === "\\" && (quote === "" || (quote === '"' && /^["\\$`]?$/.test(raw.charAt(at + 1))));
    if (escapes) text += raw.charAt(++at);
    else if (char === quote) quote = "";
    else if (quote === "" && (char === "'" || char === '"')) quote = char;
    else text += char;
  }
  return { raw, text, quote, redirect };
}

export function readLine(before: string, after: string): Line {
  const cursor = before.length;
  let words: Word[] = [];
  let piped: Word[][] = [];
  let current: Word | undefined;
  let redirect: string | undefined;
  const add = (raw: string): Word => {
    words.push(readWord(raw, redirect));
    redirect = undefined;
    return words.at(-1)!;
  };
  for (const { 0: token, index } of (before + after).matchAll(TOKEN)) {
    if (token === "\\\n") continue;
    const isWord = !SEPARATOR.test(token) && !REDIRECT.test(token);
    if (!current && (index > cursor || (index === cursor && !isWord))) current = add("");
    if (REDIRECT.test(token)) redirect = token;
    else if (!isWord && current) break;
    else if (!isWord) {
      // A pipeline goes on after a line break that follows its bar.
      if (token === "|" || token === "|&") piped.push(words);
      else if (token !== "\n" || words.length > 0) piped = [];
      words = [];
    } else if (!current && cursor <= index + token.length) current = add(token.slice(0, cursor - index));
    else if (words.length > 0 || !/^\w+=/.test(token)) add(token);
  }
  return { current: current ?? add(""), words, piped };
}

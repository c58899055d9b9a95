// How each shell reports the cursor and takes candidates. Field names are untrusted text, so all quoting is done here.
import type { Candidates } from "./candidates.js";
import type { Environment } from "./files.js";
import { readWord, type Quote, type Word } from "./words.js";

interface Protocol {
  /** The line before and after the cursor. */
  split(env: Environment): [before: string, after: string];
  show(candidates: Candidates, current: Word, env: Environment): readonly string[];
}

function quoteIn(quote: Quote, text: string): string {
  if (quote === "'") return text.replaceAll("'", "'\\''");
  // Within double quotes, a backslash before ! would stay.
  if (quote === '"') return text.replace(/["\\$`]/g, "\\$&").replaceAll("!", '"\\!"');
  return text.replace(/[^\w%+,./:=@\u0080-\uffff-]/g, "\\$&");
}

/** A shell closes the quote after a lone candidate. With a second one, it inserts only what the two share. */
function leftOpen({ words, respelled, isCode }: Candidates): readonly string[] {
  const shown = respelled ?? words;
  return isCode && shown.length === 1 ? [shown[0]!, `${shown[0]} `] : shown;
}

/** `word`, written as a continuation of what is typed, so that `~/` and `$HOME/` keep their meaning. */
function continued({ raw, text, quote }: Word, word: string): string {
  if (!word.startsWith(text)) return quoteIn("", word);
  const endsInEscape = readWord(`${raw}"`).quote === quote && quote !== "'";
  return (endsInEscape ? raw.slice(0, -1) : raw) + quoteIn(quote, word.slice(text.length));
}

/** For a shell that keeps what is typed up to the last slash. */
function afterLastSlash(words: readonly string[], typed: string): string[] {
  const kept = typed.slice(0, typed.lastIndexOf("/") + 1);
  return words.filter((word) => word.startsWith(kept)).map((word) => word.slice(kept.length));
}

const plain: Protocol = {
  split({ COMP_LINE = "", COMP_POINT }) {
    const chars = [...COMP_LINE];
    return [chars.slice(0, Number(COMP_POINT)).join(""), chars.slice(Number(COMP_POINT)).join("")];
  },
  show: ({ words }, current) =>
    words.map((word) => (/["']/.test(current.raw) ? quoteIn("", word) : continued(current, word))),
};

/** Readline inserts a candidate as it is, in place of the part of the word after an open quote, `=` or `:`. */
const bash: Protocol = {
  split({ COMP_LINE = "", COMP_POINT }) {
    const bytes = Buffer.from(COMP_LINE);
    return [bytes.toString("utf8", 0, Number(COMP_POINT)), bytes.toString("utf8", Number(COMP_POINT))];
  },
  show(candidates, current, { CSVU_COMPLETE_PART: part = "" }) {
    const { raw, quote } = current;
    if (!raw.endsWith(part)) return [];
    const kept = readWord(raw.slice(0, raw.length - part.length));
    return leftOpen(candidates).flatMap((word) => {
      if (!word.startsWith(kept.text)) return [];
      const text = word.startsWith(current.text)
        ? continued(current, word).slice(kept.raw.length)
        : quoteIn(kept.quote, word.slice(kept.text.length));
      // Unless it is escaped, the sort key ~mail would become a user's home folder.
      if (quote === "") return candidates.areFields ? text.replace(/^~/, "\\~") : text;
      // Readline takes a quote at either end for the opening or closing one.
      return (text.startsWith(quote) ? quote : "") + text + (text.endsWith(quote) ? quote : "");
    });
  },
};

/** zsh does its own quoting, and its script keeps what is typed up to the last slash. */
const zsh: Protocol = {
  split: plain.split,
  show: (candidates, { text }) => afterLastSlash(leftOpen(candidates), text),
};

const fish: Protocol = { split: plain.split, show: leftOpen };

/** tcsh does its own quoting, but first splits the answer at spaces and expands braces and a leading tilde. */
const tcsh: Protocol = {
  split: ({ COMMAND_LINE = "" }) => [COMMAND_LINE, ""],
  show({ words, areFields }, { text }) {
    const shown = afterLastSlash(words, text)
      // A field is also found by its name with no-break spaces.
      .map((word) => (areFields ? word.replace(/\s/g, "\u00a0") : word))
      .filter((word) => !/^[~=]|[{`]|[^\S\u00a0]/.test(word));
    // A second candidate keeps tcsh from adding a space after a folder.
    return shown.length === 1 && shown[0]!.endsWith("/") && !areFields ? [shown[0]!, `${shown[0]}.`] : shown;
  },
};

/** Our scripts name their shell. Any other caller gets whole words with backslashes. */
export function protocolOf({ CSVU_COMPLETE_SHELL: name = "" }: Environment): Protocol {
  return new Map(Object.entries({ bash, zsh, fish, tcsh })).get(name) ?? plain;
}

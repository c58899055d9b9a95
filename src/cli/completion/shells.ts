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

/** `word`, written as a continuation of what is typed, so that `~/` and `$HOME/` keep their meaning. */
function continued({ raw, text, quote }: Word, word: string): string {
  const endsInEscape = readWord(`${raw}"`).quote === quote && quote !== "'";
  return (endsInEscape ? raw.slice(0, -1) : raw) + quoteIn(quote, word.slice(text.length));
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
  show({ words, areFields }, current, { CSVU_COMPLETE_PART: part = "" }) {
    const { raw, quote } = current;
    if (!raw.endsWith(part)) return [];
    return words.map((word) => {
      const text = continued(current, word).slice(raw.length - part.length);
      // Unless it is escaped, the sort key ~mail would become a user's home folder.
      if (quote === "") return areFields ? text.replace(/^~/, "\\~") : text;
      // Readline takes a quote at either end for the opening or closing one.
      return (text.startsWith(quote) ? quote : "") + text + (text.endsWith(quote) ? quote : "");
    });
  },
};

/** zsh does its own quoting, and its script keeps what is typed up to the last slash. */
const zsh: Protocol = {
  split: plain.split,
  show: ({ words }, { text }) => words.map((word) => word.slice(text.lastIndexOf("/") + 1)),
};

const fish: Protocol = { split: plain.split, show: ({ words }) => words };

/** tcsh does its own quoting, but first splits the answer at spaces and expands braces and a leading tilde. */
const tcsh: Protocol = {
  split: ({ COMMAND_LINE = "" }) => [COMMAND_LINE, ""],
  show({ words, areFields }, { text }) {
    const shown = words
      .map((word) => word.slice(text.lastIndexOf("/") + 1))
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

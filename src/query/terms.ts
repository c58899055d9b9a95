// Cuts a query into terms, keywords, signs and parentheses.
import { quoted, usageError, type CsvuError } from "../table/index.js";

export type Comparison = "<" | "<=" | ">" | ">=" | "==";
export type Operator = ":" | "=" | "!=" | "~" | "!~" | "#" | Comparison;

/** A bare word is a `:` term with no name. */
export interface Term {
  readonly name: string | undefined;
  readonly operator: Operator;
  readonly value: string;
}

export type Token = Term | "(" | ")" | "+" | "-" | "AND" | "OR" | "NOT";

const OPERATOR = /^(?:[<>=!]=|!~|[:=~#<>])/;
const BARE_WORD = /^(?:[^\s():=~#<>!]|!(?![=~]))*/;
const TERM_END = /^(?:[\s()]|$)/;
const QUOTE_HINT = "put text with spaces or any of ( ) : = ~ # < > in quotes";

export function malformed(fault: string, hint = QUOTE_HINT): CsvuError {
  return usageError(`the query ${fault}`, hint);
}

/** The text in the quotes at the start, and what follows. A backslash is plain, so that patterns need no second one. */
function takeQuoted(text: string): [string, string] | undefined {
  const quote = text[0];
  if (quote !== '"' && quote !== "'") return undefined;
  let end = text.indexOf(quote, 1);
  while (end > 0 && text[end + 1] === quote) end = text.indexOf(quote, end + 2);
  if (end < 0) throw malformed(`has an unclosed quote at ${quoted(text)}`, `close it with ${quote}`);
  return [text.slice(1, end).replaceAll(quote + quote, quote), text.slice(end + 1)];
}

/** A value without quotes runs to a space, or to a parenthesis that it did not open. */
function takeBareValue(text: string, isPattern: boolean): [string, string] {
  let [end, depth] = [0, 0];
  for (const [piece] of text.matchAll(isPattern ? /\\.|\[(?:\\.|[^\]\s\\])*\]|./gs : /./gs)) {
    if (piece === "(") depth++;
    if (/^\s/.test(piece) || (piece === ")" && --depth < 0)) break;
    end += piece.length;
  }
  if (depth > 0) throw malformed(`has an unclosed ( in ${quoted(text.slice(0, end))}`);
  return [text.slice(0, end), text.slice(end)];
}

function takeTerm(text: string): [Token, string] {
  const inQuotes = takeQuoted(text);
  const bare = BARE_WORD.exec(text)![0];
  const [word, afterWord] = inQuotes ?? [bare, text.slice(bare.length)];
  const operator = OPERATOR.exec(afterWord)?.[0] as Operator | undefined;
  if (!operator) {
    const isKeyword = !inQuotes && (word === "AND" || word === "OR" || word === "NOT");
    return [isKeyword ? word : { name: undefined, operator: ":", value: word }, afterWord];
  }
  const name = inQuotes || word ? word : undefined;
  if (name === undefined && !["~", "!~", "#"].includes(operator)) {
    throw malformed(`has no field before ${quoted(afterWord)}`, `write NAME${operator}VALUE with no spaces`);
  }
  const afterOperator = afterWord.slice(operator.length);
  if (/^(?:[\s)]|$)/.test(afterOperator)) {
    throw malformed(`has no value after ${quoted(word + operator)}`, 'leave no space there; NAME="" is an empty cell');
  }
  // These would otherwise compare with text such as ">5", and quietly find the wrong rows.
  if (/[<>=]/.test(operator) && /^[<>=~]/.test(afterOperator)) {
    throw malformed(`has the unknown operator ${operator}${afterOperator[0]}`, "use = != < <= > >= == ~ or !~");
  }
  const [value, rest] = takeQuoted(afterOperator) ?? takeBareValue(afterOperator, operator.endsWith("~"));
  return [{ name, operator, value }, rest];
}

export function tokensOf(query: string): Token[] {
  const tokens: Token[] = [];
  for (let rest = query.trimStart(); rest !== ""; rest = rest.trimStart()) {
    const mark = rest[0];
    if (mark === "(" || mark === ")" || mark === "+" || mark === "-") {
      tokens.push(mark);
      rest = rest.slice(1);
      if ("+-".includes(mark) && /^(?:[\s)+-]|$)/.test(rest)) {
        throw malformed(`has a ${mark} with no term after it`, "join it to its term, or put it in quotes");
      }
    } else {
      const [token, after] = takeTerm(rest);
      if (!TERM_END.test(after)) throw malformed(`needs a space before ${quoted(after)}`);
      tokens.push(token);
      rest = after;
    }
  }
  return tokens;
}

// Rewrites a statement so that each total of amounts fails if they have two currencies.
import { foldAscii } from "../../core/table/index.js";
import { sqlName } from "../../support/duckdb/index.js";
import type { Statement } from "./statements.js";

/** The error's text. The index of the amounts' name follows it. */
export const MIXED_TOTAL = "mixed total";

const TOTAL = /^(?:sum|fsum|kahan_sum|sumkahan|avg|favg|mean)$/;
/** The result of these is still an amount. */
const KEEPS_CURRENCY = /^(?:abs|round|coalesce|ifnull|nullif|cast|greatest|least|if)$/;

/** The column that holds the currencies of another. */
export function currencyName(name: string): string {
  return `${name} (currency)`;
}

interface Amount {
  /** An expression for its currency. */
  readonly currency: string;
  /** The index of the name that it stems from. */
  readonly origin: number;
}

interface Total extends Amount {
  /** An expression for the number of its currencies. */
  readonly count: string;
  /** The index of the token after it. */
  readonly end: number;
}

/** Undefined if the statement has no total of these columns. */
export function withCurrencyChecks({ text, tokens }: Statement, names: readonly string[]): string | undefined {
  const origins = new Map(names.map((name, index) => [foldAscii(name), index]).reverse() as [string, number][]);
  const before = tokens.map(() => "");
  const word = (at: number): string | undefined => tokens[at]?.word;
  const source = (from: number, to: number): string => text.slice(tokens[from]!.start, tokens[to - 1]!.end);
  /** The first token from `from` on that matches at this depth, or that closes its bracket. */
  const next = (from: number, depth: number, pattern: RegExp): number => {
    const at = tokens.findIndex(
      (t, at) => at >= from && (t.depth < depth || (t.depth === depth && pattern.test(t.word))),
    );
    return at < 0 ? tokens.length : at;
  };
  const afterBracket = (open: number): number => next(open + 1, tokens[open]!.depth, /^\)$/) + 1;

  /** A product is left alone, as it may be a conversion. So is an amount that is only tested. */
  const amountIn = (from: number, to: number): Amount | undefined => {
    if (tokens.slice(from, to).some((token) => /^(?:[*/]|select)$/.test(token.word))) return undefined;
    for (let at = from; at < to; at++) {
      const origin = origins.get(foldAscii(tokens[at]!.name));
      if (word(at) === "when") at = next(at, tokens[at]!.depth, /^then$/);
      else if (word(at + 1) === "(" && /^\w/.test(word(at)!) && !KEEPS_CURRENCY.test(word(at)!)) {
        if (!/^(?:then|else|distinct)$/.test(word(at)!)) at = afterBracket(at + 1) - 1;
      } else if (
        origin !== undefined &&
        word(at + 1) !== "." &&
        !/^(?:[<>=!]|is|in|between)$/.test(word(at + 1) ?? "")
      ) {
        const table = word(at - 1) === "." ? source(at - 2, at) : "";
        const value = source(word(from) === "distinct" ? from + 1 : from, to);
        return {
          origin,
          currency: `CASE WHEN (${value}) <> 0 THEN ${table}${sqlName(currencyName(tokens[at]!.name))} END`,
        };
      }
    }
    return undefined;
  };

  const totalAt = (at: number): Total | undefined => {
    if (!TOTAL.test(word(at)!) || word(at + 1) !== "(") return undefined;
    const close = afterBracket(at + 1);
    const amount = amountIn(at + 2, close - 1);
    let end = word(close) === "filter" ? afterBracket(close + 1) : close;
    if (word(end) === "over") end = word(end + 1) === "(" ? afterBracket(end + 1) : end + 2;
    if (!amount) return undefined;
    const { origin, currency } = amount;
    const rest = end > close ? source(close, end) : "";
    return { origin, currency: `min(${currency}) ${rest}`, count: `count(DISTINCT ${currency}) ${rest}`, end };
  };

  /** A subquery hands on the currency of each amount that it selects. */
  const passOn = (select: number): void => {
    const { depth } = tokens[select]!;
    const last = next(select, depth, /^from$/);
    for (let from = select + (word(select + 1) === "distinct" ? 2 : 1), to; from < last; from = to + 1) {
      to = next(from, depth, /^(?:,|from)$/);
      if (to === from || /^(?:[^\w\P{ASCII}]|end$)/u.test(word(to - 1)!)) continue;
      const isBare = to - from === 1 || word(to - 2) === ".";
      const end = isBare ? to : to - (word(to - 2) === "as" ? 2 : 1);
      const total = totalAt(word(from) === "round" ? from + 2 : from);
      const amount = total ?? amountIn(from, end);
      if (!amount) continue;
      const { name } = tokens[to - 1]!;
      origins.set(foldAscii(name), amount.origin);
      before[last] += `, ${amount.currency} AS ${sqlName(currencyName(name))} `;
    }
  };

  const tableQueries = [...tokens.keys()].filter((at) => {
    if (word(at) !== "select") return false;
    const open = tokens.findLastIndex((token, index) => index < at && token.depth < tokens[at]!.depth);
    return /^(?:from|join|as|pivot)$/.test(word(open - 1) ?? "");
  });
  // A subquery comes before those that read it.
  const endOf = (at: number): number => next(at, tokens[at]!.depth, /^;$/);
  for (const at of tableQueries.sort((a, b) => endOf(a) - endOf(b))) passOn(at);

  const written = tokens.map((_, at) => source(at, at + 1));
  let hasTotal = false;
  for (const at of tokens.keys()) {
    const total = totalAt(at);
    if (!total) continue;
    hasTotal = true;
    const { count, origin, end } = total;
    const clause = tokens.slice(0, at).findLast((token) => /^(?:using|pivot|select|having|order)$/.test(token.word));
    // A pivot takes only one aggregate, so there the check takes the place of the total.
    if (clause?.word === "using" || clause?.word === "pivot") written.fill("", at, end)[at] = "0";
    before[at] += ` CASE WHEN ${count} > 1 THEN error('${MIXED_TOTAL} ${origin}') ELSE `;
    written[end - 1] += " END ";
  }
  if (!hasTotal) return undefined;
  const spaced = tokens.map(({ end }, at) => {
    const gap = text.slice(end, tokens[at + 1]?.start ?? end);
    return before[at]! + written[at]! + gap;
  });
  return spaced.join("");
}

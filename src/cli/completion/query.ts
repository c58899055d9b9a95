// Completes a field, or one of its values, in the last term of an unfinished query.
import type { Candidates } from "./candidates.js";
import { spelledAfter } from "./spellings.js";
import type { Tables } from "./tables.js";

const CLOSED = String.raw`"(?:[^"]|"")*"(?!")|'(?:[^']|'')*'(?!')`;
const OPEN = String.raw`"(?:[^"]|"")*|'(?:[^']|'')*`;
const BARE_NAME = String.raw`[^\s():=~#<>!"'+-][^\s():=~#<>!"']*`;
const FIELD_AND_OPERATOR = String.raw`(${CLOSED}|${BARE_NAME})\s*(?:[=!<>]=|[=:<>])\s*`;
/** It is tried at the start of each term in turn. */
const LAST_TERM = new RegExp(String.raw`(?:${FIELD_AND_OPERATOR}(${OPEN}|[^\s"'()]*)|(${OPEN}|${BARE_NAME}|))$`, "y");
const EARLIER = new RegExp(String.raw`[\s()+-]|(?:${CLOSED}|[^\s()"'])+|.`, "gs");

/** A query reads anything else in a special way, or ends the term there. */
const PLAIN_NAME = /^(?!(?:AND|OR|NOT)$)[\p{L}\p{N}_][\p{L}\p{N}\p{M}_.-]*$/u;
const PLAIN_VALUE = /^[\p{L}\p{N}\p{M}_.,@/:+-]+$/u;

function unquoted(text: string): string {
  const [quote] = /^["']/.exec(text) ?? [];
  return quote ? text.slice(1).replace(new RegExp(`${quote}(${quote}?)`, "g"), "$1") : text;
}

function lastTerm(query: string): RegExpExecArray | undefined {
  for (const start of [...[...query.matchAll(EARLIER)].map(({ index }) => index), query.length]) {
    LAST_TERM.lastIndex = start;
    const term = LAST_TERM.exec(query);
    if (term) return start < query.length || /(^|[\s(+-])$/.test(query) ? term : undefined;
  }
  return undefined;
}

export async function inQuery(typed: string, tables: Tables): Promise<Candidates> {
  const term = lastTerm(typed);
  if (!term) return { words: [] };
  const [, field, value, name] = term;
  const start = value ?? name!;
  const quote = start.startsWith("'") ? "'" : '"';
  const quoted = (text: string): string => quote + text.replaceAll(quote, quote + quote) + quote;
  const best = (text: string): string => ((field ? PLAIN_VALUE : PLAIN_NAME).test(text) ? text : quoted(text));
  const texts = await (field ? tables.values(unquoted(field)) : tables.fields());
  const before = typed.slice(0, typed.length - start.length);
  return { ...spelledAfter(typed, before, unquoted(start), texts, { best, quoted }), areFields: !field };
}

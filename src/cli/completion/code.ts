// Completes a field or a function at the end of unfinished JavaScript.
import type { Candidates } from "./candidates.js";
import { spelledAfter } from "./spellings.js";
import type { Tables } from "./tables.js";

/** `$na`, `$_.na` or `$["na`. A comparison of two rows has `$a` and `$b` in place of `$_`. */
const MENTION = /(?<![\p{L}\d_$])(?:(\$[_ab])\.([\p{L}\d_]*)|(\$[_ab]?)\[(?:(["'])((?:(?!\4).)*))?|\$([\p{L}\d_]*))$/u;
const IDENTIFIER = /^(?!_$)[\p{L}_][\p{L}\d_]*$/u;
const ASSIGNED = /\$([\p{L}_][\p{L}\d_]*)\s*=(?!=)/gu;
const STRING = /(["'`])(?:\\.|(?!\1)[^\\])*\1/gs;

function literal(text: string, quote: string): string {
  return quote + text.replaceAll("\\", "\\\\").replaceAll(quote, `\\${quote}`) + quote;
}

async function fieldsIn(typed: string, mention: RegExpExecArray, tables: Tables): Promise<Candidates> {
  const [, dotted, member, indexed, quote = '"', key, plain] = mention;
  const before = typed.slice(0, mention.index);
  const object = dotted ?? indexed ?? "$";
  const quoted = (name: string): string => `${object}[${literal(name, quote)}]`;
  const bare = (name: string): string => (object === "$" ? `$${name}` : `${object}.${name}`);
  const best = (name: string): string => (IDENTIFIER.test(name) ? bare(name) : quoted(name));
  const assigned = [...before.matchAll(ASSIGNED)].map(([, name]) => name!);
  const names = [...(await tables.fields()), ...assigned];
  return spelledAfter(typed, before, member ?? key ?? plain ?? "", names, { best, quoted });
}

async function functionsIn(typed: string): Promise<string[]> {
  const start = /(?<![\p{L}\d_$.])[a-z]\w*$/u.exec(typed)?.[0];
  const isInString = /["'`]/.test(typed.replace(STRING, ""));
  if (start === undefined || isInString) return [];
  const { FUNCTIONS } = await import("../../engines/expr/functions/index.js");
  const names = [...FUNCTIONS.keys()].filter((name) => name.startsWith(start));
  return names.map((name) => `${typed}${name.slice(start.length)}(`);
}

export async function inCode(typed: string, tables: Tables): Promise<Candidates> {
  const mention = MENTION.exec(typed);
  const found = mention ? await fieldsIn(typed, mention, tables) : { words: await functionsIn(typed) };
  return { ...found, isCode: true };
}

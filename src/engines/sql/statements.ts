// Just enough of SQL's syntax to tell statements apart and see which tables they change. DuckDB does the parsing.

export interface Token {
  /** A keyword or bare name in lower case, or a sign. Empty for anything in quotes. */
  readonly word: string;
  /** As written, without its quotes. */
  readonly name: string;
  /** Its place in the statement's text. */
  readonly start: number;
  readonly end: number;
  /** How many brackets are open around it. */
  readonly depth: number;
}

export interface Statement {
  readonly text: string;
  readonly tokens: readonly Token[];
}

/** A table that a statement changes, makes or drops. */
export interface Target {
  readonly verb: "insert" | "update" | "merge" | "delete" | "define" | "temporary";
  readonly name: string;
  /** The index of the token after its name. */
  readonly next: number;
}

const TOKEN =
  /--[^\r\n]*|\/\*|[eE]'(?:[^'\\]|\\.|'')*'|'(?:[^']|'')*'|"(?:[^"]|"")*"|(\$(?:[\p{L}_][\p{L}\w]*)?\$).*?\1|\?\d*|\$[\w\P{ASCII}]+|[\w\P{ASCII}][\w$\P{ASCII}]*|\S/suy;

/** Comments of this kind nest. */
function commentEnd(query: string, from: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  for (let depth = 1, mark; (mark = marks.exec(query));) {
    if ((depth += mark[0] === "/*" ? 1 : -1) === 0) return marks.lastIndex;
  }
  return query.length;
}

export function splitStatements(query: string): Statement[] {
  const statements: Statement[] = [];
  let tokens: Token[] = [];
  let [begin, depth] = [0, 0];
  const close = (end: number): void => {
    if (tokens.length > 0) statements.push({ text: query.slice(begin, end), tokens });
    [tokens, begin] = [[], end + 1];
  };
  for (let at = 0; at < query.length;) {
    TOKEN.lastIndex = at;
    const text = /\s/.test(query[at]!) ? " " : TOKEN.exec(query)![0];
    const start = at;
    at = text === "/*" ? commentEnd(query, at + 2) : at + text.length;
    if (text === " " || text === "/*" || text.startsWith("--")) continue;
    if (text === ";" && depth === 0) {
      close(start);
      continue;
    }
    if (")]}".includes(text)) depth--;
    const quote = /^["']/.exec(text)?.[0];
    const name = quote ? text.slice(1, -1).replaceAll(quote + quote, quote) : text;
    tokens.push({ word: quote ? "" : text.toLowerCase(), name, start: start - begin, end: at - begin, depth });
    if ("([{".includes(text)) depth++;
  }
  close(query.length);
  return statements;
}

/** The statement with the tokens replaced for which `replace` gives a text. It gets each as it is written. */
export function rewritten(
  { text, tokens }: Statement,
  replace: (token: Token, index: number, written: string) => string | undefined,
): Statement {
  let [result, passed] = ["", 0];
  tokens.forEach((token, index) => {
    const replacement = replace(token, index, text.slice(token.start, token.end));
    if (replacement === undefined) return;
    result += `${text.slice(passed, token.start)} ${replacement} `;
    passed = token.end;
  });
  return passed === 0 ? { text, tokens } : splitStatements(result + text.slice(passed))[0]!;
}

/** Each is matched against the words up to a name. */
const LEADS: readonly (readonly [Target["verb"], RegExp])[] = [
  ["insert", /\binsert (?:or \w+ )?into $/],
  ["merge", /\bmerge into $/],
  ["update", /(?:^|[()] |analy[sz]e )update $/],
  ["delete", /(?:^|[()] |analy[sz]e )(?:delete from|truncate(?: table)?) $/],
  ["temporary", /^create (?:or replace )?(?:local )?temp(?:orary)? table (?:if not exists )?$/],
  ["define", /^(?:create (?:or replace )?|drop |alter )table (?:if (?:not )?exists )?$|^alter table .* rename to $/],
];
const LONGEST_LEAD = 12;

export function targetsOf({ tokens }: Statement): Target[] {
  const targets: Target[] = [];
  tokens.forEach(({ word }, at) => {
    const before = tokens.slice(Math.max(0, at - LONGEST_LEAD), at).map((token) => `${token.word} `);
    const lead = (at > LONGEST_LEAD ? "… " : "") + before.join("");
    const verb = LEADS.find(([, pattern]) => pattern.test(lead))?.[0];
    if (!verb || word === "table" || (word === "if" && /^(?:not|exists)$/.test(tokens[at + 1]?.word ?? ""))) return;
    let last = at;
    while (tokens[last + 1]?.word === "." && tokens[last + 2]) last += 2;
    targets.push({ verb, name: tokens[last]!.name, next: last + 1 });
  });
  return targets;
}

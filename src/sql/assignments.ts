// The values that an UPDATE or INSERT would store, as a query that can be run beforehand.
import type { Statement, Target, Token } from "./statements.js";

export interface Assignments {
  /** Its first columns hold the values. It has the statement's parameters up to any `RETURNING`, in their order. */
  readonly query: string;
  /** The columns that they go to; undefined if those are the table's own, in order. */
  readonly names: readonly string[] | undefined;
}

function textOf({ text }: Statement, tokens: readonly Token[]): string {
  return tokens.length > 0 ? text.slice(tokens[0]!.start, tokens.at(-1)!.end) : "";
}

/** The index of the first of these words that is outside brackets, or the length. */
function clauseAt(tokens: readonly Token[], ...words: string[]): number {
  const at = tokens.findIndex(
    ({ word, depth }, index) => depth === 0 && words.includes(word) && tokens[index - 1]?.word !== "distinct",
  );
  return at < 0 ? tokens.length : at;
}

function ofUpdate(statement: Statement, tokens: readonly Token[], verbAt: number): Assignments | undefined {
  const [set, from, where] = [clauseAt(tokens, "set"), clauseAt(tokens, "from", "where"), clauseAt(tokens, "where")];
  const names: string[] = [];
  const values: string[] = [];
  for (let rest = tokens.slice(set + 1, from); rest.length > 0;) {
    if (rest[1]?.word !== "=") return undefined;
    const comma = clauseAt(rest, ",");
    names.push(rest[0]!.name);
    values.push(`(${textOf(statement, rest.slice(2, comma))})`);
    rest = rest.slice(comma + 1);
  }
  const part = (start: number, end?: number): string => textOf(statement, tokens.slice(start, end));
  const tables = [part(verbAt + 1, set), part(from + 1, where)].filter((text) => text !== "");
  return { query: `${part(0, verbAt)} SELECT ${values.join()} FROM ${tables.join()} ${part(where)}`, names };
}

function ofInsert(statement: Statement, tokens: readonly Token[], verbAt: number, next: number): Assignments {
  const hasList = tokens[next]?.word === "(" && !/^(?:select|from|with|values|\()$/.test(tokens[next + 1]!.word);
  const start = hasList ? tokens.findIndex(({ word }, at) => at > next && word === ")") + 1 : next;
  const list = tokens.slice(next + 1, start - 1).filter(({ word }) => word !== ",");
  return {
    query: `${textOf(statement, tokens.slice(0, verbAt))} FROM (${textOf(statement, tokens.slice(start))})`,
    names: hasList ? list.map(({ name }) => name) : undefined,
  };
}

/** Undefined for a form that is not known here. The query of a rare form may also fail. */
export function assignmentsOf(statement: Statement, { verb, next }: Target): Assignments | undefined {
  const tokens = statement.tokens.slice(0, clauseAt(statement.tokens, "returning"));
  const verbAt = clauseAt(tokens, verb);
  // A sequence would move on.
  if (verbAt === tokens.length || tokens.some(({ word }) => word === "nextval")) return undefined;
  if (verb === "update") return ofUpdate(statement, tokens, verbAt);
  return verb === "insert" ? ofInsert(statement, tokens, verbAt, next) : undefined;
}

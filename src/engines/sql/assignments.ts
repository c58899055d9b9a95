// The values that an UPDATE, INSERT or MERGE would store, as queries that can be run beforehand.
import type { Statement, Target, Token } from "./statements.js";

export interface Assignments {
  readonly query: string;
  /** The columns that its values go to: these, the table's own in order, or those that the query names. */
  readonly names: readonly string[] | "by position" | "by name";
}

type Tokens = readonly Token[];

/** The index of the first place outside brackets where the words from there on match, or the length. */
function indexOf(tokens: Tokens, words: RegExp): number {
  const at = tokens.findIndex(
    ({ word, depth }, index) =>
      depth === tokens[0]!.depth &&
      tokens[index - 1]?.word !== "distinct" &&
      words.test(`${word} ${tokens[index + 1]?.word} ${tokens[index + 2]?.word} `),
  );
  return at < 0 ? tokens.length : at;
}

/** What stands before the words, and what stands after the first of them. */
function cut(tokens: Tokens, words: RegExp): [Tokens, Tokens] {
  const at = indexOf(tokens, words);
  return [tokens.slice(0, at), tokens.slice(at + 1)];
}

function splitAt(tokens: Tokens, isBorder: (token: Token, index: number) => boolean): Tokens[] {
  const parts: Token[][] = [[]];
  tokens.forEach((token, index) => {
    if (token.depth === tokens[0]!.depth && isBorder(token, index)) parts.push([]);
    else parts.at(-1)!.push(token);
  });
  return parts;
}

function items(tokens: Tokens): Tokens[] {
  return splitAt(tokens, ({ word }) => word === ",");
}

/** The items between the first bracket and the last token. */
function bracketed(tokens: Tokens): Tokens[] {
  return items(tokens.slice(tokens.findIndex(({ word }) => word === "(") + 1, -1)).filter((item) => item.length > 0);
}

function namesIn(list: Tokens): string[] {
  return bracketed(list).map(([first]) => first!.name);
}

/** How an INSERT matches values to columns, and the rest of it. */
function matching(tokens: Tokens): [Assignments["names"], Tokens] {
  const [first, second] = [tokens[0]?.word, tokens[1]?.word ?? ""];
  if (first === "by") return second === "name" ? ["by name", tokens.slice(2)] : matching(tokens.slice(2));
  if (first !== "(" || /^(?:select|from|with|values|\()$/.test(second)) return ["by position", tokens];
  const end = tokens.findIndex(({ word }) => word === ")") + 1;
  return [namesIn(tokens.slice(0, end)), tokens.slice(end)];
}

class Reader {
  constructor(private readonly statement: Statement) {}

  text(tokens: Tokens): string {
    return tokens.length > 0 ? this.statement.text.slice(tokens[0]!.start, tokens.at(-1)!.end) : "";
  }

  update(tokens: Tokens): Assignments[] {
    const [table, rest] = cut(tokens, /^set /);
    const [head, condition] = cut(rest, /^where /);
    const [settings, others] = cut(head, /^from /);
    const tables = [table, others].filter((part) => part.length > 0).map((part) => this.text(part));
    return [this.settings(settings, tables.join() + this.where(condition))];
  }

  insert(table: string, tokens: Tokens): Assignments[] {
    const [head, conflict] = cut(tokens, /^on conflict /);
    const alias = head[0]?.word === "as" ? head.slice(0, 2) : [];
    const [names, source] = matching(head.slice(alias.length));
    if (source[0]?.word === "default") return [];
    const rows = source[0]?.word === "values" ? items(source.slice(1)).filter((row) => row.length > 0) : [];
    // As variants, the values of one column keep their own types.
    const variants = rows.map(
      (row) =>
        `(${bracketed(row)
          .map((value) => `${this.value(value)}::VARIANT`)
          .join()})`,
    );
    const query = rows.length > 0 ? `FROM (VALUES ${variants.join()})` : `FROM (${this.text(source)})`;

    const [keys, action] = cut(conflict.slice(1), /^do update /);
    if (action.length === 0) return [{ query, names }];
    const [settings, condition] = cut(action.slice(2), /^where /);
    const columns = typeof names === "string" ? "*" : this.text(head.slice(alias.length + 1, -source.length - 1));
    const union = names === "by name" ? "UNION ALL BY NAME" : "UNION ALL";
    const excluded = `((SELECT ${columns} FROM ${table} LIMIT 0) ${union} FROM (${this.text(source)})) excluded`;
    const pairs = `${table} old JOIN ${excluded} ${keys.length > 0 ? `USING ${this.text(keys)}` : "ON true"}`;
    const from = `(SELECT old.*, excluded FROM ${pairs}) ${this.text(alias) || table}${this.where(condition)}`;
    return [{ query, names }, this.settings(settings, from)];
  }

  merge(tokens: Tokens): Assignments[] {
    const isClause = ({ word }: Token, at: number): boolean =>
      word === "when" && tokens[at + (tokens[at + 1]?.word === "not" ? 2 : 1)]?.word === "matched";
    const [head, ...clauses] = splitAt(tokens, isClause);
    const [targetTokens, rest] = cut(head!, /^using /);
    const joinAt = rest.findLastIndex(({ word, depth }) => depth === 0 && (word === "on" || word === "using"));
    const [target, source, on] = [targetTokens, rest.slice(0, joinAt), rest.slice(joinAt)].map((part) =>
      this.text(part),
    );
    return clauses.flatMap((clause): Assignments[] => {
      const [when, [verb, ...action]] = cut(clause, /^then (?:update|insert) /);
      if (!verb || action[0]?.word === "default") return [];
      const [kind, condition] = cut(when, /^and /);
      const unmatched = kind.at(-1)!.word === "source" ? [target, source] : [source, target];
      const tables = kind[0]!.word === "matched" ? `${target} JOIN ${source}` : unmatched.join(" ANTI JOIN ");
      const from = `${tables} ${on}${this.where(condition)}`;
      if (action[0]?.word === "set" && action[1]?.word !== "*") return [this.settings(action.slice(1), from)];
      const [names, values] = matching(action);
      if (values[0]?.word !== "values") return [{ query: `FROM ${source}`, names }];
      return [
        {
          query: `SELECT ${bracketed(values)
            .map((value) => this.value(value))
            .join()} FROM ${from}`,
          names,
        },
      ];
    });
  }

  private where(condition: Tokens): string {
    return condition.length > 0 ? ` WHERE ${this.text(condition)}` : "";
  }

  private value(tokens: Tokens): string {
    return tokens.length === 1 && tokens[0]!.word === "default" ? "NULL" : `(${this.text(tokens)})`;
  }

  /** What follows `SET`: `a = 1, (b, c) = (2, 3)`. */
  private settings(tokens: Tokens, from: string): Assignments {
    const pairs = items(tokens).flatMap((item): [string, string][] => {
      const [left, right] = cut(item, /^= /);
      if (left.length === 0) return [];
      if (left[0]!.word !== "(") return [[left.at(-1)!.name, this.value(right)]];
      const values = bracketed(right);
      return namesIn(left).map((name, index) => [name, this.value(values[index] ?? right)]);
    });
    return {
      query: `SELECT ${pairs.map(([, value]) => value).join()} FROM ${from}`,
      names: pairs.map(([name]) => name),
    };
  }
}

/** The statement has no parameters. Undefined for a form that is not known here; a rare form's query may also fail. */
export function assignmentsOf(statement: Statement, { verb, next }: Target): Assignments[] | undefined {
  const [tokens] = cut(statement.tokens, /^returning /);
  const verbAt = indexOf(tokens, new RegExp(`^${verb} `));
  if (verbAt >= next) return undefined;
  const reader = new Reader(statement);
  const found =
    verb === "update"
      ? reader.update(tokens.slice(verbAt + 1))
      : verb === "merge"
        ? reader.merge(tokens.slice(verbAt + 2))
        : reader.insert(reader.text([tokens[next - 1]!]), tokens.slice(next));
  const lead = reader.text(tokens.slice(0, verbAt));
  return found.map(({ query, names }) => ({ query: `${lead} ${query}`, names }));
}

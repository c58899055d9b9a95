import { quoted, type Row, type Table } from "../table/index.js";
import { userPattern } from "../values/patterns.js";
import { comparisonTest, integerSetTest, type RowTest } from "./comparisons.js";
import { parseQuery, type Query } from "./parse.js";
import { malformed, type Term } from "./terms.js";
import { Word } from "./words.js";

export interface QuerySettings {
  /** Of terms side by side, one of those without `+` or `-` is enough. */
  readonly any?: boolean;
  /** The fields in which a word or pattern with no name is sought. All, if there are none. */
  readonly fields?: readonly string[];
}

/** Gives the indexes of the fields in which a word or a pattern is sought. */
export function fieldFinder({ header }: Table, { fields = [] }: QuerySettings): (term: Term) => readonly number[] {
  const unnamed = fields.length > 0 ? fields.map((name) => header.indexOf(name)) : header.indexes();
  return ({ name }) => (name === undefined ? unnamed : [header.indexOf(name)]);
}

function patternOf(source: string): RegExp {
  const pattern = userPattern(source);
  if (typeof pattern === "string") throw malformed(`has the bad pattern ${quoted(source)} (${pattern})`, "correct it");
  return pattern;
}

function inAny(fields: readonly number[], isIn: (row: Row, index: number) => boolean): RowTest {
  return (row) => {
    for (const index of fields) if (isIn(row, index)) return true;
    return false;
  };
}

function not(test: RowTest): RowTest {
  return (row) => !test(row);
}

function termTest(term: Term, fields: readonly number[], table: Table): RowTest {
  const { name, operator, value } = term;
  const index = name === undefined ? 0 : fields[0]!;
  switch (operator) {
    case ":": {
      const word = new Word(value);
      return inAny(fields, (row, field) => word.isIn(row, field));
    }
    case "=": {
      const length = Buffer.byteLength(value);
      return (row) => row.end(index) - row.start(index) === length && row.text(index) === value;
    }
    case "~": {
      const pattern = patternOf(value);
      return inAny(fields, (row, field) => pattern.test(row.text(field)));
    }
    case "!=":
      return not(termTest({ ...term, operator: "=" }, fields, table));
    case "!~":
      return not(termTest({ ...term, operator: "~" }, fields, table));
    case "#":
      return integerSetTest(table, index, value);
    default:
      return comparisonTest(table, index, operator, value);
  }
}

/** Throws if the query is malformed or names an unknown field. The test throws on a cell that it cannot compare. */
export function compileQuery(query: string, table: Table, settings: QuerySettings = {}): RowTest {
  const fieldsOf = fieldFinder(table, settings);
  const compile = (node: Query): RowTest => {
    if (node.kind === "term") return termTest(node.term, fieldsOf(node.term), table);
    if (node.kind === "not") return not(compile(node.part));
    const tests = node.parts.map(compile);
    const decisive = node.kind === "any";
    return (row) => {
      for (const test of tests) if (test(row) === decisive) return decisive;
      return !decisive;
    };
  };
  return compile(parseQuery(query, settings.any));
}

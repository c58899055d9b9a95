// Compiles a query into a test of rows.
import { CsvuError, errorAt, quoted } from "../../core/diagnostics/index.js";
import { userPattern, type Row, type Table } from "../../core/table/index.js";
import { NumberColumn } from "../../core/values/index.js";
import { comparisonTest, integerSetTest, type RowTest } from "./comparisons.js";
import { checkLikelyMistakes } from "./likely-mistakes.js";
import { parseQuery, type Query } from "./parse.js";
import { malformed, tokensOf, type Term } from "./terms.js";
import { Word } from "./words.js";

export interface QuerySettings {
  /** Of terms side by side, one of those without `+` or `-` is enough. */
  readonly any?: boolean;
  /** The fields in which a word or pattern with no name is sought. All, if there are none. */
  readonly fields?: readonly string[];
  /** A word may follow a comparison with nothing between. Not where a wrong reading of `a!=b c` would do harm. */
  readonly lenient?: boolean;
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

/** For a word, pattern or set, which may be another field's cell. An empty cell there matches nothing. */
function withValue({ value, field }: Term, table: Table, testOf: (value: string) => RowTest): RowTest {
  if (field === undefined) return testOf(value);
  const index = table.header.indexOf(field);
  let last = "";
  let test: RowTest;
  return (row) => {
    if (row.isEmpty(index)) return false;
    const text = row.text(index);
    try {
      if (text !== last) test = testOf(text);
    } catch (error) {
      if (!(error instanceof CsvuError)) throw error;
      throw errorAt(row, `through field ${quoted(field)}, ${error.message}`, { hint: "correct the cell" });
    }
    last = text;
    return test(row);
  };
}

function termTest(term: Term, fields: readonly number[], table: Table): RowTest {
  const { name, operator, value, field } = term;
  const index = name === undefined ? 0 : fields[0]!;
  switch (operator) {
    case ":":
      return withValue(term, table, (text) => {
        const word = new Word(text);
        return inAny(fields, (row, at) => word.isIn(row, at));
      });
    case "=": {
      if (field !== undefined) {
        const other = table.header.indexOf(field);
        return (row) => row.text(index) === row.text(other);
      }
      const length = Buffer.byteLength(value);
      return (row) => row.end(index) - row.start(index) === length && row.text(index) === value;
    }
    case "~":
      return withValue(term, table, (source) => {
        const pattern = patternOf(source);
        return inAny(fields, (row, at) => pattern.test(row.text(at)));
      });
    case "!=":
      return not(termTest({ ...term, operator: "=" }, fields, table));
    case "!~":
      return not(termTest({ ...term, operator: "~" }, fields, table));
    case "#": {
      const column = new NumberColumn(table, index);
      return withValue(term, table, (set) => integerSetTest(column, set));
    }
    default:
      return comparisonTest(table, index, operator, term);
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
  const tokens = tokensOf(query, table.header);
  const parsed = parseQuery(tokens, settings.any);
  checkLikelyMistakes(tokens, table, !settings.lenient);
  return compile(parsed);
}

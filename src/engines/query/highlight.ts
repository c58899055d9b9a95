// Marks the words that a query matches, for `--highlight`.
import type { Row, Table } from "../../core/table/index.js";
import { fieldFinder, type QuerySettings } from "./compile.js";
import { parseQuery, positiveTerms } from "./parse.js";
import { tokensOf } from "./terms.js";
import { Word, type Span } from "./words.js";

/** In order, with those that overlap made one. */
function merged(spans: Span[]): Span[] {
  const result: Span[] = [];
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && start < last[1]) last[1] = Math.max(last[1], end);
    else result.push([start, end]);
  }
  return result;
}

/** The result edits a row: what the query's words match takes the place of `{}` in `wrapper`. */
export function highlighter(query: string, table: Table, wrapper: string, settings: QuerySettings): (row: Row) => void {
  const fieldsOf = fieldFinder(table, settings);
  const around = wrapper.split("{}");
  const wordsByField = table.header.names.map((): Word[] => []);
  for (const term of positiveTerms(parseQuery(tokensOf(query, table.header)))) {
    if (term.operator !== ":" || term.field !== undefined) continue;
    const word = new Word(term.value);
    for (const index of fieldsOf(term)) wordsByField[index]!.push(word);
  }
  return (row) => {
    wordsByField.forEach((words, index) => {
      const found = words.filter((word) => word.isIn(row, index));
      if (found.length === 0) return;
      const text = row.text(index);
      let [marked, done] = ["", 0];
      for (const [start, end] of merged(found.flatMap((word) => word.spansIn(text)))) {
        marked += text.slice(done, start) + around.join(text.slice(start, end));
        done = end;
      }
      row.set(index, marked + text.slice(done));
    });
  };
}

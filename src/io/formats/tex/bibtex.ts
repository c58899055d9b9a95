// A BibTeX file, with a row for each entry.
import type { RowSource } from "../../../core/table/index.js";
import type { ReadSetup } from "../contract.js";
import { KeyedFields } from "../records/keyed.js";
import { parseLines } from "../records/parse.js";
import { bufferedTable } from "../records/tables.js";
import { EntryScanner } from "./bibtex-entry.js";
import { groupParser, type GroupSyntax } from "./groups.js";

const SYNTAX: GroupSyntax = {
  // An @ inside a word belongs to an e-mail address between the entries.
  opening: /(?<![\w.])@\s*([A-Za-z][\w-]*)\s*([{(]|$)/g,
  // As in BibTeX, a brace counts even after a backslash.
  tokens: /\\"|[{})"]/g,
  unclosedHint: "balance its braces and quotes",
  uncommented: (text, inGroup) => (!inGroup && /^\s*%/.test(text) ? "" : text),
};

export async function openBibtex(setup: ReadSetup): Promise<RowSource> {
  const fields = new KeyedFields(setup, "repeats in an entry and became another field; remove or rename one");
  const strings = new Map<string, string>();
  const isEmpty = (await setup.source.peek(1)).length === 0;
  const records = parseLines(setup, (emit) =>
    groupParser(setup, SYNTAX, (group) => {
      const type = group.name.toLowerCase();
      if (type === "comment" || type === "preamble") return;
      const entry = new EntryScanner(setup, group, strings);
      if (type === "string") {
        for (const { name, value } of entry.fields()) strings.set(name, value);
        return;
      }
      fields.set("entrytype", type, group.line);
      fields.set("citekey", entry.key(), group.line);
      for (const { name, value, line } of entry.fields())
        fields.set(name, value.replace(/[ \t\n]+/g, " ").replace(/^ | $/g, ""), line);
      emit(fields.take(), group.line);
    }),
  );
  return bufferedTable(setup, records, () => {
    if (isEmpty || fields.names.length > 0) return fields.names;
    setup.notes.warn("there is no entry such as @book{...}; --from names another format", { file: setup.name });
    return ["entrytype", "citekey"];
  });
}

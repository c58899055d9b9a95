import { distance } from "fastest-levenshtein";
import { KeyIndex } from "../../core/spill/index.js";
import { RowMaker, defineCommand, option } from "../../core/table/index.js";
import { keyFields, keyOptions, loosen, typedKey, type KeyRules } from "../../core/values/index.js";
import { compilePlain, hashOption } from "../../engines/expr/index.js";
import { printingTo } from "../../engines/expr/printing.js";

/** What is known so far about one value. */
interface Search {
  readonly key: string;
  rownum?: number;
  suggestion?: string;
  edits: number;
}

/** Makes a cell the suggestion for each missed value that has had no nearer one. */
function suggest(searches: readonly Search[], cell: string, rules: KeyRules): void {
  const key = loosen(cell, rules);
  for (const search of searches) {
    if (search.rownum !== undefined || Math.abs(key.length - search.key.length) >= search.edits) continue;
    const edits = distance(search.key, key);
    if (edits >= search.edits) continue;
    search.edits = edits;
    search.suggestion = cell;
  }
}

export default defineCommand({
  name: "find-values",
  summary: "Find the first row in which a field has each of some values",
  description: "The header is row 1. The reading ends as soon as all values are found.",
  output: { of: (options) => (options.eval === undefined ? "report" : "text") },
  writes: { textKinds: ["text"] },
  options: {
    field: option.field({ short: "f", aliases: ["include-field"], required: true, help: "The field to search" }),
    value: option.texts({ required: true, help: "A whole cell to look for" }),
    printWhen: option.choice(["found", "not_found", "always"], { default: "found", help: "Which values to list" }),
    fuzzy: option.flag({ help: "Add a suggestion: the cell nearest to a value that is not found" }),
    eval: option.code({
      short: "e",
      help: "Run this for every value instead, with $_, found, rownum and suggestion; print with console.log",
    }),
    ...keyOptions,
    ...hashOption,
  },
  examples: [
    {
      title: "Check two names, one of them mistyped",
      args: ["-f", "name", "--value", "Bo", "--value", "Carla", "--print-when", "always", "--fuzzy"],
      input: ["id,name", "1,Karla", "2,Bo"],
      output: ["value,rownum,suggestion", "Bo,3,", "Carla,,Karla"],
    },
  ],
  start({ options, header, input, out, workspace, stop }) {
    const { fuzzy, printWhen } = options;
    const index = header.indexOf(options.field);
    const fields = keyFields(input, [index], options);
    const scope = printingTo(out);
    const parameters = ["$_", "found", "rownum", "suggestion"];
    const code =
      options.eval === undefined ? undefined : compilePlain(options.eval, "-e", parameters, { scope, forEffect: true });
    if (!code) out.header(["value", "rownum", ...(fuzzy ? ["suggestion"] : [])], { invented: true });

    const keys = new KeyIndex(workspace, options);
    const maker = new RowMaker(workspace, 1);
    const searches: Search[] = [];
    const idOf = (value: string): number => keys.add(maker.make([value]), typedKey(input, index, value, options));
    const asked = options.value.map((value) => ({
      value,
      search: (searches[idOf(value)] ??= { key: loosen(value, options), edits: Infinity }),
    }));
    let missing = searches.length;
    let seen = input.hasHeader ? 1 : 0;
    return {
      rows(batch) {
        for (const row of batch) {
          seen++;
          const id = keys.find(row, fields);
          if (id >= 0 && searches[id]!.rownum === undefined) {
            searches[id]!.rownum = seen;
            searches[id]!.suggestion = undefined;
            if (--missing === 0) return stop();
          }
          if (fuzzy && !row.isEmpty(index)) suggest(searches, row.text(index), options);
        }
      },
      end() {
        for (const { value, search } of asked) {
          const { rownum, suggestion = null } = search;
          const found = rownum !== undefined;
          if (code) code(value, found, rownum ?? null, suggestion);
          else if (printWhen === "always" || found === (printWhen === "found"))
            out.row([value, found ? String(rownum) : null, ...(fuzzy ? [suggestion] : [])]);
        }
      },
    };
  },
});

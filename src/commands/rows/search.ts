import { usageError } from "../../core/diagnostics/index.js";
import { defineCommand, option } from "../../core/table/index.js";
import { compileQuery, highlighter } from "../../engines/query/index.js";

export default defineCommand({
  name: "search",
  summary: "Keep the rows that match a query",
  description: [
    'A word or "two words" is sought whole in every field, whatever the case and accents; * stands for any letters and digits. city:word seeks it in one field. id=7 and id!=7 test the exact text. < <= > >= and == compare numbers, dates or text, or two fields; $name is a field after any operator. name~regex and name!~regex test a pattern, and id#1,4,10-20 a set of integers.',
    "Terms side by side must all match. +term is required and -term excluded; NOT, AND, OR and parentheses combine terms. Put -- before a query that starts with a minus.",
  ].join("\n\n"),
  args: [{ name: "QUERY", complete: "query" }],
  options: {
    any: option.flag({ help: "One of the terms without + or - is enough" }),
    field: option.fields({ short: "f", help: "Where words and patterns with no field are sought (default: all)" }),
    highlight: option.text({ help: "Wrap the words found in this text, where {} stands for the word" }),
  },
  parallel: "streams",
  examples: [
    {
      title: "A word in any spelling, and a comparison",
      args: ["creme price<5"],
      input: ["dish,price", "Crème caramel,4.50", "Crème brûlée,6.00", "Plum tart,3.80"],
      output: ["dish,price", "Crème caramel,4.50"],
    },
    {
      title: "Either of two words, marked",
      args: ["--any", "--highlight", "[{}]", "plum bru*"],
      input: ["dish,price", "Crème caramel,4.50", "Crème brûlée,6.00", "Plum tart,3.80"],
      output: ["dish,price", "Crème [brûlée],6.00", "[Plum] tart,3.80"],
    },
  ],
  check({ highlight }) {
    if (highlight?.includes("{}") === false) throw usageError("--highlight has no {}", "write it like '<b>{}</b>'");
  },
  start({ options, args, header, input, out }) {
    const query = args[0]!;
    const settings = { any: options.any, fields: options.field, lenient: !input.inPlace };
    const matches = compileQuery(query, input, settings);
    const highlight = options.highlight ? highlighter(query, input, options.highlight, settings) : undefined;
    out.header(header.fields);
    return {
      rows(batch) {
        for (const row of batch) {
          if (!matches(row)) continue;
          highlight?.(row);
          out.row(row);
        }
      },
    };
  },
});

import { usageError } from "../../core/diagnostics/index.js";
import { atMostOneOf, defineCommand, eachRow, option, userRegex, type OptionValues } from "../../core/table/index.js";
import { literal } from "../../core/values/patterns.js";
import { namedOrRest } from "../../engines/fields/named-fields.js";
import { rewrittenField } from "../../engines/cells/rewritten-field.js";

const replaceOptions = {
  field: option.fields({ short: "f", help: "A field to change (default: all)" }),
  find: option.text({ help: "The text to find" }),
  with: option.text({ help: "What to put in its place" }),
  map: option.file({ help: "Instead, a table that sends whole cells from its first field to its last" }),
  regex: option.flag({ help: "--find is a JavaScript regular expression, and --with may hold $1" }),
  whole: option.flag({ help: "Match entire cells only" }),
  ignoreCase: option.flag({ short: "i", help: "Find it in any letter case" }),
};

function replacer(options: OptionValues<typeof replaceOptions>): (text: string) => string {
  const { find, regex, whole, ignoreCase, with: wanted } = options;
  if (find === undefined || wanted === undefined) {
    throw usageError(`${find === undefined ? "--find" : "--with"} is required`, "give --find and --with, or --map");
  }
  if (find === "" && !whole) throw usageError("--find is empty", "add --whole to find the empty cells");
  const replacement = regex ? wanted : wanted.split("$").join("$$");
  if (!regex && !ignoreCase) {
    if (whole) return (text) => (text === find ? wanted : text);
    return (text) => (text.includes(find) ? text.replaceAll(find, replacement) : text);
  }
  // Compiled alone first, since the brackets of --whole would make sense of a pattern like a)(b.
  const anywhere = userRegex("--find", regex ? find : literal(find), ignoreCase ? "giu" : "gu");
  const pattern = whole ? new RegExp(`^(?:${anywhere.source})$`, anywhere.flags) : anywhere;
  return (text) => text.replace(pattern, replacement);
}

export default defineCommand({
  name: "replace",
  summary: "Find and replace text in cells",
  description:
    "Every occurrence is replaced. Both texts are literal unless --regex is given. The header stays. " +
    "A --map has a header, as the list from cluster does. Each cell is looked up once, so two values can swap.",
  options: replaceOptions,
  // A map may be a pipe, which only one thread can read.
  parallel: { of: ({ map }) => (map === undefined ? "streams" : undefined) },
  examples: [
    {
      title: "Mark the empty cells of one field",
      args: ["-f", "owner", "--whole", "--find", "", "--with", "nobody"],
      input: ["task,owner", "paint,Ines", "sweep,"],
      output: ["task,owner", "paint,Ines", "sweep,nobody"],
    },
    {
      title: "Put the first name first",
      args: ["--regex", "--find", "(.+), (.+)", "--with", "$2 $1"],
      input: ["name,desk", '"Okafor, Ada",12'],
      output: ["name,desk", "Ada Okafor,12"],
    },
    {
      title: "Apply a list of corrections",
      args: ["-f", "city", "--map", "cities.csv"],
      input: ["id,city", "1,NYC", "2,Oslo"],
      files: { "cities.csv": ["old,new", "NYC,New York"] },
      output: ["id,city", "1,New York", "2,Oslo"],
    },
  ],
  check(options) {
    if (options.map === undefined) replacer(options);
    for (const other of ["find", "with", "regex"] as const) atMostOneOf(options, ["map", other]);
  },
  async start(context) {
    const { options, header, input, out } = context;
    const fields = namedOrRest(header, options.field);
    if (options.map !== undefined) {
      const { replaceByMap } = await import("../../engines/clean/value-map.js");
      return replaceByMap(context, options.map, fields);
    }
    const replace = replacer(options);
    const changed = new Set(fields);
    out.header(
      header.fields.map((field, index) => (changed.has(index) ? rewrittenField(input, index, replace) : field)),
    );
    return eachRow(out, (row) => {
      for (const index of fields) {
        const text = row.text(index);
        const replaced = replace(text);
        if (replaced !== text) row.set(index, replaced);
      }
      return row;
    });
  },
});

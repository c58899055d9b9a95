import { quoted, usageError } from "../../core/diagnostics/index.js";
import { atMostOneOf, option, type Context, type OptionValues } from "../../core/table/index.js";
import { keyOptions } from "../../core/values/index.js";
import { ESCAPE_TYPES } from "../../support/escape/index.js";
import { SYNTAX_NAMES } from "./template.js";

/** The options of every command that fills a template. */
export const templateOptions = {
  template: option.file({ short: "t", help: "The template" }),
  text: option.text({ help: "The template itself; a line end is added" }),
  syntax: option.choice(SYNTAX_NAMES, { help: "How placeholders are written; by default, as the template suggests" }),
  delimiters: option.text({ placeholder: "MARKS", help: "Other marks: 'OPEN CLOSE', for Liquid then those of a tag" }),
  token: option.texts({ placeholder: "TEXT=NAME", help: "Bare text that is a placeholder too" }),
  where: option.text({
    placeholder: "QUERY",
    complete: "query",
    help: "Only the rows that match this query, as in search",
  }),
  whereCode: option.code({ help: "Only the rows for which this JavaScript is true" }),
  group: option.fields({ short: "g", aliases: ["group-by"], help: "One document for each key" }),
  ...keyOptions,
  all: option.flag({ help: "One document for all rows" }),
  set: option.texts({ placeholder: "NAME=TEXT", help: "A constant" }),
  setFile: option.texts({ placeholder: "FILE", complete: "file", help: "Constants from a JSON object; --set wins" }),
  default: option.texts({ placeholder: "FIELD=TEXT", help: "Text for a field's empty cells" }),
  data: option.texts({ placeholder: "NAME=FILE", help: "Another table, as a list of rows for Liquid" }),
  escape: option.choice(ESCAPE_TYPES, {
    help: "Escape values for this type; by default, the template's extension, else the destination's",
  }),
  escapeTable: option.file({ help: "More escaping: a JSON object of texts and their replacements" }),
  raw: option.fields({ help: "Fields that are not escaped" }),
  dropEmptyLines: option.flag({ help: "Drop a line that has only placeholders, if it comes out empty" }),
  locale: option.text({ placeholder: "TAG", default: "en-US", help: "For Liquid's number, currency and date" }),
  preview: option.integer({ min: 1, help: "Only the first N documents, to stdout, -o or --combine" }),
};

export const sqlOptions = {
  sqlDialect: option.choice(["sqlite", "postgres", "mysql"], { help: "The database that will run an SQL template" }),
};

type TemplateOptions = OptionValues<typeof templateOptions>;
/** The options that name a destination, in the commands that have them. */
type Destinations = { readonly [Key in "outputPattern" | "outputDir" | "combine"]?: string | undefined };
export type TemplateContext = Context<TemplateOptions & Destinations & Partial<OptionValues<typeof sqlOptions>>>;

export function checkTemplateOptions(options: TemplateOptions): void {
  atMostOneOf(options, ["template", "text"]);
  atMostOneOf(options, ["group", "all"]);
  // Intl takes a while to start.
  if (options.locale !== templateOptions.locale.default && !isLocale(options.locale))
    throw usageError(`--locale cannot be ${quoted(options.locale)}`, "give a language tag such as en-GB or de-DE");
}

export function isLocale(tag: string): boolean {
  try {
    return Intl.NumberFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

/** Splits each `NAME=VALUE` of an option. Only for `--token` may the left side contain `=`. */
export function pairsOf(options: TemplateOptions, key: "set" | "default" | "data" | "token"): [string, string][] {
  return options[key].map((pair) => {
    const at = key === "token" ? pair.lastIndexOf("=") : pair.indexOf("=");
    if (at < 1) throw usageError(`--${key} cannot be ${quoted(pair)}`, `write ${templateOptions[key].placeholder}`);
    return [pair.slice(0, at), pair.slice(at + 1)];
  });
}

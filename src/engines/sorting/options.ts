// The options of the commands that sort.
import { quoted, usageError } from "../../core/diagnostics/index.js";
import { atMostOneOf, expandSignedFields, option, type OptionValues } from "../../core/table/index.js";

const ROUTINES = ["asciibetically", "numerically", "naturally", "by_length"] as const;

type Routine = (typeof ROUTINES)[number];

/** What sorting rows and sorting fields have in common. */
export const orderOptions = {
  bySortsub: option.text({
    placeholder: "NAME",
    suggestions: ROUTINES,
    help: `By a routine: ${ROUTINES.join(", ")}; NAME<r> and NAME<i> add -r and -i`,
  }),
  reverse: option.flag({ short: "r", help: "Turn every key round; ties keep their order" }),
  ignoreCase: option.flag({ short: "i", aliases: ["ci"], help: "Compare text in lower case" }),
};

export const rowOrderOptions = {
  field: option.fields({
    short: "f",
    expand: expandSignedFields,
    complete: "sort-field",
    help: "By each field's type, with text in alphabetical order; -NAME for down",
  }),
  locale: option.text({ placeholder: "TAG", help: "The language whose alphabet -f follows, if it is not en" }),
  byField: option.fields({
    expand: expandSignedFields,
    complete: "sort-field",
    help: "Like -f, with text by code point; ~NAME for down; +NAME and -NAME insist on numbers or dates",
  }),
  asText: option.flag({ help: "Order NAME and ~NAME by code point, even if they hold numbers or dates" }),
  key: option.code({ short: "k", help: "By the code's value: numbers, then texts; arrays item by item" }),
  byCode: option.code({ help: "By a comparison of $a and $b, the rows or their --key values; negative puts $a first" }),
  ...orderOptions,
};

export type RowOrderOptions = OptionValues<typeof rowOrderOptions>;

export interface Direction {
  readonly routine: Routine | undefined;
  readonly reverse: boolean;
  readonly ignoreCase: boolean;
}

export function directionOf({ bySortsub, reverse, ignoreCase }: OptionValues<typeof orderOptions>): Direction {
  if (bySortsub === undefined) return { routine: undefined, reverse, ignoreCase };
  const [, name, letters = ""] = /^(\w+)(?:<([ir]*)>)?$/.exec(bySortsub) ?? [];
  const routine = ROUTINES.find((known) => known === name);
  if (!routine) throw usageError(`--by-sortsub cannot be ${quoted(bySortsub)}`, `choose from ${ROUTINES.join(", ")}`);
  return { routine, reverse: reverse || letters.includes("r"), ignoreCase: ignoreCase || letters.includes("i") };
}

/** A collator would take the system's language for one that it does not know. `sv_SE.UTF-8` is `sv-SE`. */
export function localeOf({ locale }: RowOrderOptions): string {
  if (locale === undefined) return "en";
  const hint = "give a language's tag, such as de, sv or zh-TW, or sort by code point with --as-text";
  let known: string | undefined;
  try {
    [known] = Intl.Collator.supportedLocalesOf(locale.replace(/\..*/, "").replaceAll("_", "-"));
  } catch {
    throw usageError(`--locale cannot be ${quoted(locale)}`, hint);
  }
  if (known === undefined) throw usageError(`no alphabetical order is known for --locale ${quoted(locale)}`, hint);
  return known;
}

export function checkRowOrder(options: RowOrderOptions): void {
  atMostOneOf(options, ["field", "byField", "byCode", "bySortsub"]);
  atMostOneOf(options, ["field", "byField", "key"]);
  atMostOneOf(options, ["locale", "asText"]);
  if (options.locale !== undefined && options.field.length === 0)
    throw usageError("--locale is for the alphabetical order of -f", "name the fields with -f");
  localeOf(options);
  directionOf(options);
}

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
  byField: option.fields({
    expand: expandSignedFields,
    complete: "sort-field",
    help: "NAME for up and ~NAME for down, by its type; +NAME and -NAME insist on numbers or dates",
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

export function checkRowOrder(options: RowOrderOptions): void {
  atMostOneOf(options, ["byField", "byCode", "bySortsub"]);
  atMostOneOf(options, ["byField", "key"]);
  directionOf(options);
}

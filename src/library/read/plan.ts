// Checks the options of `read`, before anything is opened.
import convert from "../../commands/convert/convert.js";
import { numberedNames } from "../../core/table/index.js";
import { findFormat, inputFormat } from "../../io/formats/registry.js";
import { inputName } from "../../io/input/open-source.js";
import { readOptions } from "../../io/options.js";
import { planRun, type Plan } from "../../run/plan.js";
import { LIBRARY_RUN_OPTIONS, givenOptions } from "../options.js";
import {
  NAMES,
  RENAMING,
  TEXT,
  checkOptions,
  isFunction,
  isText,
  objectOf,
  type OptionCheck,
} from "../option-checks.js";
import type { Origin } from "./source.js";
import { FIELD_TYPES } from "./typed-columns.js";
import type { ReadOptions } from "./types.js";

const CHECKS: Record<string, OptionCheck> = {
  names: NAMES,
  normalize: RENAMING,
  aliases: objectOf("names", isText),
  required: NAMES,
  include: NAMES,
  types: objectOf(`the types ${FIELD_TYPES.join(", ")}`, (type) => isText(type) && FIELD_TYPES.includes(type)),
  onInvalid: ["a function", isFunction],
  mutators: objectOf("functions", isFunction),
  lineField: TEXT,
  arrays: ["true or false", (value) => typeof value === "boolean"],
};

export function planReading({ input, isText: isDecoded }: Origin, options: ReadOptions): Plan {
  const given = givenOptions({ ...readOptions, ...LIBRARY_RUN_OPTIONS }, options, Object.keys(CHECKS));
  checkOptions(CHECKS, options);
  if (isDecoded) given.encoding = "utf-8";
  const format = findFormat(inputFormat(inputName(input), true, isText(given.from) ? given.from : undefined));
  // Such a format splits its records by the number of names. The names themselves come later, and may hold commas.
  if (options.names && format?.supportedOptions?.includes("names"))
    given.names = numberedNames(options.names.length).join();
  return planRun([{ command: convert, given, positionals: [input] }]);
}

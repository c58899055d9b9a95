// Checks the options of `read`, before anything is opened.
import convert from "../../commands/convert/convert.js";
import { numberedNames } from "../../core/table/index.js";
import { findFormat, inputFormat } from "../../io/formats/registry.js";
import { inputName } from "../../io/input/open-source.js";
import { readOptions } from "../../io/options.js";
import { planRun, type Plan } from "../../run/plan.js";
import { LIBRARY_RUN_OPTIONS, givenOptions } from "../options.js";
import { NAMES, RENAMING, TEXT, checkShapes, isFunction, isText, objectOf, type Shape } from "../option-checks.js";
import type { Origin } from "./source.js";
import type { ReadOptions } from "./types.js";

const SHAPES: Record<string, Shape> = {
  names: NAMES,
  normalize: RENAMING,
  aliases: objectOf("names", isText),
  required: NAMES,
  include: NAMES,
  mutators: objectOf("functions", isFunction),
  lineField: TEXT,
  arrays: ["true or false", (value) => typeof value === "boolean"],
};

export function planReading({ input, isText: isDecoded }: Origin, options: ReadOptions): Plan {
  const given = givenOptions({ ...readOptions, ...LIBRARY_RUN_OPTIONS }, options, Object.keys(SHAPES));
  checkShapes(SHAPES, options);
  if (isDecoded) given.encoding = "utf-8";
  const format = findFormat(inputFormat(inputName(input), true, isText(given.from) ? given.from : undefined));
  // Such a format cuts its records by the number of names. The names themselves come later, and may hold commas.
  if (options.names && format?.honours?.includes("names")) given.names = numberedNames(options.names.length).join();
  return planRun([{ command: convert, given, positionals: [input] }]);
}

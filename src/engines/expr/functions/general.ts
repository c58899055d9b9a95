// The functions that take a value of any type.
import { defineFunction } from "./define.js";

export const GENERAL_FUNCTIONS = [
  defineFunction({
    name: "isMissing",
    params: ["x: any"],
    returns: "boolean",
    help: "Whether the value is missing.",
    example: ['isMissing("")', "true"],
    takesMissing: true,
    call: (value) => value === undefined,
  }),
  defineFunction({
    name: "coalesce",
    params: ["...values: any"],
    returns: "any",
    help: "The first value that is not missing.",
    example: ['coalesce("", 0, 5)', "0"],
    takesMissing: true,
    call: (...values) => values.find((value) => value !== undefined),
  }),
];

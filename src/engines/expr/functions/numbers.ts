// The functions on numbers.
import { defineFunction } from "./define.js";

export const NUMBER_FUNCTIONS = [
  defineFunction({
    name: "num",
    params: ["x: number"],
    returns: "number",
    help: "The number in a cell or text.",
    example: ['num("1,234.50")', "1234.5"],
    call: (value) => value,
  }),
];

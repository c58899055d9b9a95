// The functions on text.
import { defineFunction } from "./define.js";

export const TEXT_FUNCTIONS = [
  defineFunction({
    name: "upper",
    params: ["s: text"],
    returns: "text",
    help: "In upper case.",
    example: ['upper("Oslo")', "OSLO"],
    call: (text) => text.toUpperCase(),
  }),
];

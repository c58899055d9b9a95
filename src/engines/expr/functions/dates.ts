// The functions on dates.
import { defineFunction } from "./define.js";

export const DATE_FUNCTIONS = [
  defineFunction({
    name: "date",
    params: ["x: date"],
    returns: "date",
    help: "The date in a cell or text.",
    example: ['date("31 Jan 2024")', "2024-01-31"],
    call: (date) => date,
  }),
  defineFunction({
    name: "year",
    params: ["d: date"],
    returns: "number",
    help: "The year.",
    example: ['year("2024-01-31")', "2024"],
    call: ({ value }) => value.year,
  }),
];

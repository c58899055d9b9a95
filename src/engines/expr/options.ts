import { option } from "../../core/table/index.js";

/** For App::CSVUtils scripts, where it made the row a hash. Here `$_` takes names and indexes alike. */
export const hashOption = {
  hash: option.flag({ short: "H", hidden: true, help: "Has no effect: $_ takes both names and indexes" }),
};

export const EVAL = { short: "e", required: true } as const;

import { delimitedPlacer } from "./delimited.js";
import type { EscapeType } from "./escape-types.js";
import { placeInHtml } from "./html.js";
import { placeInJavaScript, placeInJson, placeInPython, placeInToml } from "./scripts.js";
import { placeInShell } from "./shell.js";
import type { Placer } from "./slots.js";
import { placeInSql } from "./sql.js";
import { placeInYaml } from "./yaml.js";

/** The types in which a value's place decides how it is written. */
export const PLACERS: Partial<Record<EscapeType, Placer>> = {
  html: placeInHtml,
  csv: delimitedPlacer(","),
  tsv: delimitedPlacer("\t"),
  sql: placeInSql,
  shell: placeInShell,
  json: placeInJson,
  yaml: placeInYaml,
  toml: placeInToml,
  javascript: placeInJavaScript,
  python: placeInPython,
};

import { delimitedEscaper } from "./delimited.js";
import type { EscapeType } from "./escape-types.js";
import { escapeInHtml } from "./html.js";
import { escapeInJavaScript, escapeInJson, escapeInPython, escapeInToml } from "./scripts.js";
import { escapeInShell } from "./shell.js";
import type { ContextualEscaper } from "./slots.js";
import { sqlEscaper } from "./sql.js";
import { escapeInYaml } from "./yaml.js";

/** The types in which the text around a value decides how it is escaped. */
export const CONTEXTUAL_ESCAPERS: Partial<Record<EscapeType, ContextualEscaper>> = {
  html: escapeInHtml,
  csv: delimitedEscaper(","),
  tsv: delimitedEscaper("\t"),
  sql: sqlEscaper(),
  shell: escapeInShell,
  json: escapeInJson,
  yaml: escapeInYaml,
  toml: escapeInToml,
  javascript: escapeInJavaScript,
  python: escapeInPython,
};

// The kinds of document that values can be escaped for, and the file extensions of each.

const EXTENSIONS = {
  latex: ["tex", "ltx", "latex"],
  html: ["html", "htm"],
  xml: ["xml", "svg", "xhtml", "rss", "atom", "kml", "gpx", "plist", "fodt", "fods"],
  markdown: ["md", "markdown"],
  typst: ["typ"],
  rtf: ["rtf"],
  vcard: ["vcf", "ics"],
  ini: ["ini", "cfg", "conf", "env", "properties"],
  csv: ["csv"],
  tsv: ["tsv", "tab"],
  sql: ["sql"],
  shell: ["sh", "bash", "zsh"],
  json: ["json", "jsonl", "ndjson", "geojson"],
  yaml: ["yaml", "yml"],
  toml: ["toml"],
  javascript: ["js", "mjs", "cjs", "ts"],
  python: ["py"],
  email: ["eml"],
  none: [],
} satisfies Record<string, string[]>;

export type EscapeType = keyof typeof EXTENSIONS;

export const ESCAPE_TYPES = Object.keys(EXTENSIONS) as EscapeType[];

/** The type that a file's extension implies. A final `.liquid` is ignored. */
export function escapeTypeOf(path: string): EscapeType {
  const extension = /\.(\w+)$/.exec(path.toLowerCase().replace(/\.liquid$/, ""))?.[1] ?? "";
  return ESCAPE_TYPES.find((type) => (EXTENSIONS[type] as string[]).includes(extension)) ?? "none";
}

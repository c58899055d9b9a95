export const ESCAPE_TYPES = ["latex", "html", "xml", "markdown", "typst", "shell", "json", "email", "none"] as const;

export type EscapeType = (typeof ESCAPE_TYPES)[number];

const TYPES_BY_EXTENSION = new Map<string, EscapeType>([
  ["tex", "latex"],
  ["html", "html"],
  ["htm", "html"],
  ["xml", "xml"],
  ["svg", "xml"],
  ["md", "markdown"],
  ["typ", "typst"],
  ["sh", "shell"],
  ["json", "json"],
  ["eml", "email"],
]);

/** The type that a file's extension, less `.liquid`, stands for. */
export function escapeTypeOf(path: string): EscapeType {
  const extension = /\.(\w+)$/.exec(path.toLowerCase().replace(/\.liquid$/, ""))?.[1];
  return TYPES_BY_EXTENSION.get(extension ?? "") ?? "none";
}

// The script of the to-html page runs this file too, so it must not import the kernel.
const USUAL = new Set(["na", "n/a", "#n/a", "null", "nan", "-", "--", "\u2014"]);

/** Whether a cell stands for "no value" among numbers, dates or booleans. `given` replaces the usual texts. */
export function isMissing(text: string, given?: ReadonlySet<string>): boolean {
  const trimmed = text.trim();
  if (trimmed === "") return true;
  return given ? given.has(trimmed.toLowerCase()) : trimmed.length <= 4 && USUAL.has(trimmed.toLowerCase());
}

/** The values of `--missing`, as `isMissing` takes them. */
export function missingTexts(texts: readonly string[]): ReadonlySet<string> | undefined {
  return texts.length === 0 ? undefined : new Set(texts.map((text) => text.trim().toLowerCase()));
}

/** The remedy for a text among numbers or dates. */
export const HINT_FOR_TEXT = "correct the cell, or give its text to --missing if it stands for no value";

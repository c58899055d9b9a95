// The script of the to-html page runs this file too, so it must not import the kernel.
const MISSING = new Set(["", "na", "n/a", "null", "nan", "-"]);

/** Whether a cell stands for "no value" where a number or a date is needed. */
export function isMissing(text: string): boolean {
  const trimmed = text.trim();
  return trimmed.length <= 4 && MISSING.has(trimmed.toLowerCase());
}

/** Beside the control characters: Unicode's line ends, and the marks that reverse the rest of a line. */
const UNSHOWABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;
const NAMED: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function spell(character: string): string {
  const digits = character.charCodeAt(0).toString(16);
  return NAMED[character] ?? (digits.length > 2 ? `\\u${digits}` : `\\x${digits.padStart(2, "0")}`);
}

/** Spells out control characters, so that a cell stays on its line and cannot give orders to the terminal. */
export function visible(text: string): string {
  return text.replace(UNSHOWABLE, spell);
}

/** What lays out lines and columns, and can do no harm. */
const LAYOUT = /\r?\n|\t/;
const LAYOUT_OR_UNSHOWABLE = new RegExp(`(${LAYOUT.source})|${UNSHOWABLE.source}`, "gu");
const COLOR_LAYOUT_OR_UNSHOWABLE = new RegExp(`(\x1b\\[\\d+m|${LAYOUT.source})|${UNSHOWABLE.source}`, "gu");

/** Like `visible` for a whole result: its line ends and tabs stay, and its colours if `keepsColors`. */
export function visibleLines(text: string, keepsColors: boolean): string {
  const pattern = keepsColors ? COLOR_LAYOUT_OR_UNSHOWABLE : LAYOUT_OR_UNSHOWABLE;
  return text.replace(pattern, (found, kept?: string) => kept ?? spell(found));
}

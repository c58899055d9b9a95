// The weights of characters in the three levels of the Unicode Collation Algorithm, as Intl.Collator shows them.

/** In the order of English, which is that of CLDR's root locale. Other control characters have no weight. */
const SIGNS = "\t\n\v\f\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789";
const LETTERS = "abcdefghijklmnopqrstuvwxyz";
/** Latin, Greek, Cyrillic, Armenian and Hebrew; more Latin; dashes and quotes; currency signs. */
const BLOCKS = [
  [0xa0, 0x5ff],
  [0x1e00, 0x1eff],
  [0x2010, 0x2027],
  [0x20a0, 0x20bf],
] as const;
const CODE_POINTS = 0x20c0;
/** A middle dot joins an l before it, and a long s is weighed like half of a ß. */
const WEIGHABLE = /^(?![\u00b7\u0387ſẛ])[\p{L}\p{N}\p{P}\p{S}\p{Zs}]$/u;
const LIGATURES: Readonly<Record<string, string>> = { ß: "ss", ẞ: "ss", æ: "ae", Æ: "ae", œ: "oe", Œ: "oe" };
/** The collator puts this after every character. */
const LAST = "\uffff";

const ACCENT = 1 << 16;
const CASE = 1 << 24;
const CAPITAL = 0x40;
/** The places kept free after the digits, where a language may put its own script. */
const FREE_PLACES = 16;

/**
 * By code point, 0 or four bytes, from the lowest: the place in the alphabet, a second byte of it or 0, the accent and
 * the case. A letter between two of ASCII has the place of the earlier one and a second byte from 0x80, and a ligature
 * the places of its two letters. So ASCII keeps its weights when the others are added.
 */
export type Weights = Int32Array;

/** Pairs show the letters that a language joins, such as Czech `ch`. */
function ordersAsciiAsEnglish(locale: string): boolean {
  if (locale === "en") return true;
  const letters = [...(LETTERS + LETTERS.toUpperCase())];
  const texts = [...SIGNS, ...letters].flatMap((first) => ["", ..."0 '", ...letters].map((second) => first + second));
  const { compare } = new Intl.Collator(locale);
  return texts.sort(new Intl.Collator("en").compare).every((text, at) => at === 0 || compare(texts[at - 1]!, text) < 0);
}

/** Empty for a language that orders ASCII in its own way. */
export function asciiWeights(locale: string): Weights {
  if (!ordersAsciiAsEnglish(locale)) return new Int32Array(0);
  const weights = new Int32Array(CODE_POINTS);
  [...(SIGNS + LETTERS)].forEach((char, at) => {
    const place = at + 1 + (at < SIGNS.length ? 0 : FREE_PLACES);
    weights[char.toUpperCase().charCodeAt(0)] = place + CAPITAL * CASE;
    weights[char.charCodeAt(0)] = place;
  });
  return weights;
}

function isAscii(char: string): boolean {
  return char < "\x80";
}

/** Splits sorted items into runs that compare as equal. */
function runsOf<Item>(sorted: readonly Item[], compare: (a: Item, b: Item) => number): Item[][] {
  const runs: Item[][] = [];
  for (const item of sorted) {
    const run = runs.at(-1);
    if (run && compare(run[0]!, item) === 0) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

function otherCharacters(): string[] {
  const blocks = BLOCKS.map(([first, last]) => Array.from({ length: last - first + 1 }, (_, at) => first + at));
  return [...String.fromCharCode(...blocks.flat())].filter((char) => WEIGHABLE.test(char));
}

/** Adds the characters beyond ASCII, except those that the collator skips or reads as several letters. */
export function addOtherWeights(weights: Weights, locale: string): void {
  const [byLetter, byAccent, byAll] = (["base", "accent", "variant"] as const).map(
    (sensitivity) => new Intl.Collator(locale, { sensitivity }).compare,
  ) as [Intl.Collator["compare"], Intl.Collator["compare"], Intl.Collator["compare"]];
  // Canadian French compares accents from the end.
  if (byAll("eé", "ée") > 0) return;
  const ligatures = Object.keys(LIGATURES).filter((char) => byLetter(char, LIGATURES[char]!) === 0);
  const chars = [...SIGNS, ...LETTERS, ...LETTERS.toUpperCase(), ...otherCharacters()];

  /** Weighs the forms of one letter. A ligature counts as a form of its first letter. */
  const weighForms = (forms: readonly string[], place: number): void => {
    const own = ligatures.filter((char) => forms.includes(LIGATURES[char]![0]!));
    const tail = own[0] ? LIGATURES[own[0]]![1]! : "";
    const spelled = (char: string): string => (own.includes(char) ? char : char + tail);
    const sorted = [...forms, ...own].sort((a, b) => byAll(spelled(a), spelled(b)));
    if (forms.some(isAscii)) sorted.splice(0, sorted.findIndex(isAscii));
    runsOf(sorted, (a, b) => byAccent(spelled(a), spelled(b))).forEach((accented, accent) => {
      let rank = -1;
      for (const equals of runsOf(accented, (a, b) => byAll(spelled(a), spelled(b)))) {
        rank = equals.some((char) => /[A-Z]/.test(char)) ? CAPITAL : rank + 1;
        for (const char of equals) {
          const second = own.includes(char) ? weights[tail.charCodeAt(0)]! << 8 : 0;
          weights[char.charCodeAt(0)] = place + second + accent * ACCENT + rank * CASE;
        }
      }
    });
  };

  let [previous, place, between] = ["", 0, 0];
  for (const forms of runsOf(chars.sort(byLetter), byLetter)) {
    const ascii = forms.find(isAscii);
    if (!ascii && (place === 0 || byLetter(forms[0]!, previous + LAST) < 0)) continue;
    previous = forms[0]!;
    if (ascii) [place, between] = [weights[ascii.charCodeAt(0)]! & 0xff, 0];
    else if (between === 0x80 && place < 0x7f && !weights.subarray(0, 0x80).includes(place + 1))
      [place, between] = [place + 1, 0];
    if (ascii) weighForms(forms, place);
    else if (between < 0x80) weighForms(forms, place + ((0x80 + between++) << 8));
  }
}

// Splits a person's name into the parts that a vCard has.

export interface PersonName {
  /** As it is shown. */
  readonly full: string;
  readonly family: string;
  readonly given: string;
  readonly middle: string;
  readonly suffix: string;
}

const SUFFIX = /^(?:[JS]r|I{2,3}|IV|Ph\.?D|M\.?D|MBA|Esq|Inc|Ltd|LLC)\.?$/;

function joined(...parts: string[]): string {
  return parts.filter((part) => part !== "").join(" ");
}

function parsed(whole: string): PersonName {
  const pieces = whole.split(",").map((piece) => piece.trim());
  const suffix = pieces.length > 1 && SUFFIX.test(pieces.at(-1)!) ? pieces.pop()! : "";
  if (pieces.length === 2) {
    const [family, given] = pieces as [string, string];
    return { full: joined(given, family, suffix), family, given, middle: "", suffix };
  }
  const words = pieces.join(", ").split(/\s+/);
  const family = words.pop()!;
  return { full: whole, family, given: words.join(" "), middle: "", suffix };
}

/** Builds a name from a row's cells. If only one of `given` and `family` is there, `whole` may be the other one. */
export function personName(whole: string, given: string, middle: string, family: string): PersonName {
  const part = given || family;
  if (whole !== "" && !(given && family)) {
    if (part === "" || ` ${whole.replaceAll(",", " ")} `.includes(` ${part} `)) return parsed(whole);
    return personName("", given || whole, middle, family || whole);
  }
  const full = whole === "" ? joined(given, middle, family) : parsed(whole).full;
  return { full, family, given, middle, suffix: "" };
}

// Restyles field names: "Unit Price" as unit_price, unitPrice and so on.

export const CASE_STYLES = ["snake", "kebab", "camel", "pascal", "title", "upper"] as const;

type CaseStyle = (typeof CASE_STYLES)[number];

/** Combining marks belong to their letter, as accents do in some files and vowels do in Hindi. */
const RUN = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu;
/** Before the I of userID, and before the C of HTTPCode. B2B stays whole. */
const WORD_BOUNDARY = /(?<=\p{Ll}[\p{M}\p{N}]*)(?=\p{Lu})|(?<=[\p{Lu}\p{N}]\p{M}*)(?=\p{Lu}\p{M}*\p{Ll})/u;

function capitalized(word: string): string {
  return word.replace(/^./u, (letter) => letter.toUpperCase());
}

const JOINERS: Record<CaseStyle, (words: string[]) => string> = {
  snake: (words) => words.join("_"),
  kebab: (words) => words.join("-"),
  camel: (words) => words[0] + words.slice(1).map(capitalized).join(""),
  pascal: (words) => words.map(capitalized).join(""),
  title: (words) => words.map(capitalized).join(" "),
  upper: (words) => words.join("_").toUpperCase(),
};

/** A name with no words becomes `fieldN`, by its position. Two names may come out the same. */
export function restyledNames(names: readonly string[], style: CaseStyle): string[] {
  return names.map((name, index) => {
    const words = (name.match(RUN) ?? []).flatMap((run) => run.split(WORD_BOUNDARY)).map((word) => word.toLowerCase());
    return words.length > 0 ? JOINERS[style](words) : `field${index + 1}`;
  });
}

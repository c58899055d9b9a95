// Guesses from the field names which fields hold a contact's details.

/** Indexes of fields. A field that the table lacks is -1. */
interface NameFields {
  readonly whole: number;
  readonly given: number;
  readonly middle: number;
  readonly family: number;
}

function phrase(words: string): RegExp {
  return new RegExp(`(?:^| )(?:${words})s?(?: |$)`);
}

const WHOLE = /^(?:(?:full|display|contact) ?)?(?:names?|nama(?: lengkap)?)$/;
const GIVEN = phrase("(?:first|given|fore|f) ?name|vorname|nama depan|^first$");
const MIDDLE = phrase("middle ?name");
const FAMILY = phrase("(?:last|family|sur|l) ?name|nachname|nama belakang|^last$");
const ANY_NAME = phrase("(?:full|display|contact)?name|nama");
const NOT_A_PERSON = phrase(
  "company|organi[sz]ation|org|business|firm|employer|department|team|group|account|user|login|screen|nick|file|host|" +
    "domain|product|item|project|event|school|bank|hotel|street|city|country|perusahaan|prefix|suffix|phonetic",
);
const EMAIL = phrase("e?mail(?:address)?");
const PHONE = phrase("(?:cell(?:ular)?|mobile|(?:cell|mobile|tele|hand)?phone|tel|telefon|telepon)(?:number|no)?");
/** Address books export such a field beside each number and address. */
const METADATA = phrase("type|label|status|verified|opt|consent");

/** `homePhone2` is `home phone 2`. */
function wordsOf(name: string): string {
  const spaced = name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ").toLowerCase();
  return (spaced.match(/[\p{L}\p{M}]+|\d+/gu) ?? []).join(" ");
}

export function guessFields(names: readonly string[]): NameFields & { email: number; cell: number } {
  const fields = names.map(wordsOf);
  const find = (wanted: RegExp, ...unwanted: RegExp[]): number =>
    fields.findIndex((words) => wanted.test(words) && ![METADATA, ...unwanted].some((not) => not.test(words)));
  const [given, middle, family] = [find(GIVEN, NOT_A_PERSON), find(MIDDLE, NOT_A_PERSON), find(FAMILY, NOT_A_PERSON)];
  let whole = find(WHOLE);
  if (whole < 0 && given < 0 && family < 0) whole = find(ANY_NAME, NOT_A_PERSON, MIDDLE);
  return { whole, given, middle, family, email: find(EMAIL), cell: find(PHONE) };
}

// Reads a contact from each row, for the commands that write contact cards.
import { CsvuError, quoted } from "../../../core/diagnostics/index.js";
import { option, type Context, type Handler, type OptionValues } from "../../../core/table/index.js";
import { guessFields } from "./fields.js";
import { personName, type PersonName } from "./person-name.js";

export const contactOptions = {
  nameVcfField: option.field({ help: "The names; by default the fields called name, or first name and last name" }),
  emailVcfField: option.field({ help: "The addresses; by default the first field with the word email or mail" }),
  cellVcfField: option.field({
    help: "The numbers; by default the first field with the word cell, phone, mobile or tel",
  }),
};

/** The cells, not yet escaped. A detail that the table lacks is empty. */
export interface Contact {
  /** The cell that has the whole name, or else the parts joined. */
  readonly name: string;
  readonly person: PersonName;
  readonly email: string;
  readonly cell: string;
}

/** The handler that writes a card for each row. */
export function writeCards(
  { options, header, out, notes }: Context<OptionValues<typeof contactOptions>>,
  card: (contact: Contact) => string,
): Handler {
  const guess = guessFields(header.names);
  const choices: string[] = [];
  const choose = (what: string, named: string | undefined, guessed: readonly number[]): readonly number[] => {
    if (named !== undefined) return [header.indexOf(named)];
    const found = header.namesAt(guessed.filter((index) => index >= 0));
    if (found.length > 0) choices.push(`the ${what} from ${found.map((name) => quoted(name)).join(" and ")}`);
    return guessed;
  };
  const nameFields = [guess.whole, guess.given, guess.middle, guess.family];
  const [whole = -1, given = -1, middle = -1, family = -1] = choose("name", options.nameVcfField, nameFields);
  const [email = -1] = choose("address", options.emailVcfField, [guess.email]);
  const [cell = -1] = choose("number", options.cellVcfField, [guess.cell]);
  if (whole < 0 && given < 0 && family < 0) {
    const hint = "say which one holds them with --name-vcf-field";
    throw new CsvuError("no field looks like the contacts' names", { code: "field", file: header.file, hint });
  }
  const others = "--name-vcf-field, --email-vcf-field and --cell-vcf-field choose others";
  if (choices.length > 0) notes.note(`took ${choices.join(", ")}; ${others}`, { file: header.file });
  return {
    rows(batch) {
      for (const row of batch) {
        const text = (index: number): string => (index < 0 ? "" : row.text(index));
        const part = (index: number): string => text(index).trim();
        const person = personName(part(whole), part(given), part(middle), part(family));
        if (person.full === "") notes.warn("a card has no name", row);
        const name = given < 0 && family < 0 ? text(whole) : person.full;
        out.text(card({ name, person, email: text(email), cell: text(cell) }));
      }
    },
  };
}

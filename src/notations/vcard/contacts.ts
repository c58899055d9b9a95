// Finds the contact in each row, whatever the card that is made of it.
import { CsvuError, option, type Context, type Handler, type OptionValues } from "../../table/index.js";

export const contactOptions = {
  nameVcfField: option.field({ help: "The names; by default the first field with name or nama in its own" }),
  emailVcfField: option.field({ help: "The addresses; by default the first field with mail in its name" }),
  cellVcfField: option.field({ help: "The numbers; by default the first field with cell, phone, mobile or tel" }),
};

/** Cells as they are, not yet escaped. What the table lacks is empty. */
export interface Contact {
  readonly name: string;
  readonly email: string;
  readonly cell: string;
}

/** The handler that writes `card` of each row. */
export function writeCards(
  { options, header, out, notes }: Context<OptionValues<typeof contactOptions>>,
  card: (contact: Contact) => string,
): Handler {
  const find = (given: string | undefined, usual: RegExp): number =>
    given === undefined ? header.names.findIndex((name) => usual.test(name)) : header.indexOf(given);
  const name = find(options.nameVcfField, /name|nama/i);
  const email = find(options.emailVcfField, /mail/i);
  const cell = find(options.cellVcfField, /cell|phone|mobile|tel/i);
  if (name < 0) {
    const hint = "say which one holds them with --name-vcf-field";
    throw new CsvuError("no field looks like the contacts' names", { code: "field", file: header.file, hint });
  }
  return {
    rows(batch) {
      for (const row of batch) {
        if (row.isEmpty(name)) notes.warn("a card has no name", row);
        const text = (index: number): string => (index < 0 ? "" : row.text(index));
        out.text(card({ name: text(name), email: text(email), cell: text(cell) }));
      }
    },
  };
}

import { defineCommand } from "../../core/table/index.js";
import {
  contactOptions,
  escapeVcard,
  foldedLine,
  writeCards,
  type Contact,
} from "../../support/notations/vcard/index.js";

function card({ person: { full, family, given, middle, suffix }, email, cell }: Contact): string {
  const parts = [family, given, middle, "", suffix].map(escapeVcard);
  const lines = ["BEGIN:VCARD", "VERSION:3.0", `FN:${escapeVcard(full)}`, `N:${parts.join(";")}`];
  if (email !== "") lines.push(`EMAIL:${escapeVcard(email)}`);
  if (cell !== "") lines.push(`TEL;TYPE=CELL:${escapeVcard(cell)}`);
  return [...lines, "END:VCARD"].map((line) => foldedLine(line)).join("");
}

export default defineCommand({
  name: "csv2vcf",
  summary: "Write a vCard for each row, to import into an address book",
  description:
    "The cards are vCard 3.0, with CRLF line ends. Fields are found by whole words of their names, and a note names them. " +
    "A first and a last name are joined. In a whole name, the family name is the last word, or what stands before a comma.",
  options: contactOptions,
  output: "text",
  writes: { textKinds: ["vcf"] },
  examples: [
    {
      title: "A card with a name and a number",
      args: ["--name-vcf-field", "who", "--cell-vcf-field", "phone"],
      input: ["who,phone", "Mira van Dam,555 0142"],
      output: [
        "BEGIN:VCARD\r",
        "VERSION:3.0\r",
        "FN:Mira van Dam\r",
        "N:Dam;Mira van;;;\r",
        "TEL;TYPE=CELL:555 0142\r",
        "END:VCARD\r",
      ],
    },
  ],
  start: (context) => writeCards(context, card),
});

import { defineCommand } from "../../table/index.js";
import { contactOptions, escapeValue, foldedLine, writeCards, type Contact } from "../../notations/vcard/index.js";

function card({ name, email, cell }: Contact): string {
  const given = name.trim().split(/\s+/);
  const family = given.pop()!;
  const lines = [
    "BEGIN:VCARD",
    "VERSION:3.0",
    `FN:${escapeValue(name)}`,
    `N:${escapeValue(family)};${escapeValue(given.join(" "))};;;`,
  ];
  if (email !== "") lines.push(`EMAIL:${escapeValue(email)}`);
  if (cell !== "") lines.push(`TEL;TYPE=CELL:${escapeValue(cell)}`);
  return [...lines, "END:VCARD"].map((line) => foldedLine(line)).join("");
}

export default defineCommand({
  name: "csv2vcf",
  summary: "Write a vCard for each row, to import into an address book",
  description: "The cards are vCard 3.0, with CRLF line ends. The last word of a name is taken as the family name.",
  options: contactOptions,
  output: "text",
  examples: [
    {
      title: "A card with a name and a number",
      args: ["--name-vcf-field", "who"],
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

// Escapes values in a CSV or TSV template.
import { filled, type ContextualEscaper } from "./slots.js";

const SEPARATORS = [",", ";", "\t", "|"];

/** The most frequent separator in the first line that has one outside quotes. */
function separatorOf(text: string, usual: string): string | undefined {
  const line = /^.*[,;\t|].*/m.exec(text.slice(0, 2 ** 16).replace(/"[^"]*"/g, ""))?.[0] ?? "";
  const count = (separator: string): number => line.split(separator).length - 1;
  if (usual === "\t" && count(usual) > 0) return usual;
  return SEPARATORS.filter(count).sort((a, b) => count(b) - count(a))[0];
}

/** A cell of the template that holds a value is quoted as a whole, if it needs quotes. */
export function delimitedEscaper(usual: "," | "\t"): ContextualEscaper {
  return (slots) => {
    const separator = separatorOf(slots.text, usual);
    const cells = new RegExp(`( *"[^"]*(?:""[^"]*)*")?[^${separator ?? ""}\\r\\n]*`, "g");
    // In a single column, a reader could take any of the usual separators for the real one.
    const needsQuotes = new RegExp(`["\\r\\n${separator ?? SEPARATORS.join("")}]`);
    const doubled = (text: string): string => text.replaceAll('"', '""');
    return slots.text.replace(cells, (cell, inQuotes: string | undefined) => {
      if (!cell.includes(slots.mark)) return cell;
      const text =
        inQuotes === undefined
          ? filled(cell, slots)
          : filled(inQuotes.trimStart().slice(1, -1).replaceAll('""', '"') + cell.slice(inQuotes.length), slots);
      return inQuotes !== undefined || needsQuotes.test(text) ? `"${doubled(text)}"` : text;
    });
  };
}

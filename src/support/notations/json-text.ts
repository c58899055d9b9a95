// Compact JSON on one line, in which every cell is a string.
import { uniqueNames, type Handler, type Header, type Output, type Row } from "../../core/table/index.js";

export function jsonArray(row: Row): string {
  return JSON.stringify(row.texts());
}

/** Built as text, since an object would move a key such as `2024` to the front and lose `__proto__`. */
export function jsonObjectMaker(header: Header): (row: Row) => string {
  const keys = uniqueNames(header.names).map((name, index) => `${index > 0 ? "," : ""}${JSON.stringify(name)}:`);
  return (row) => {
    let text = "{";
    for (let index = 0; index < keys.length; index++) text += keys[index]! + JSON.stringify(row.text(index));
    return `${text}}`;
  };
}

/** Writes an item for each row between `opening` and `closing`. An opening that ends in an item gets a comma too. */
export function jsonList(out: Output, opening: string, item: (row: Row) => string, closing: string): Handler {
  let comma = opening.endsWith("[") ? "" : ",";
  out.text(opening);
  return {
    rows(batch) {
      for (const row of batch) {
        out.text(comma + item(row));
        comma = ",";
      }
    },
    end: () => out.text(`${closing}\n`),
  };
}

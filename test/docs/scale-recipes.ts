// The recipes of docs/scale.md with small parts, and a table whose cells hold line breaks.
import { blocksOf } from "../helpers/manual.js";

export const [parallelRecipe, sparkRecipe] = blocksOf("docs/scale.md", "sh").map(
  (recipe) => `set -e; ${recipe.replace("64M", "1K")}`,
);
export const header = "id,status,note\n";
export const rowsWith = (lineEnd: string) =>
  Array.from({ length: 90 }, (_, id) => `${id},${id % 3 ? "open" : "paid"},"a ""b""\n${id},paid,${lineEnd}é"\n`);
export const paid = (rows: string[]) => header + rows.filter((_, id) => id % 3 === 0).join("");

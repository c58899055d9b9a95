// The standard lets a schema have properties of its own. One that looks like a slip would leave a rule unchecked.
import { distance } from "fastest-levenshtein";
import { quoted } from "../../core/diagnostics/index.js";

/** These only describe, so there is nothing to check. */
const ANNOTATIONS = ["name", "title", "description", "example", "examples", "label", "rdfType", "$schema", "$comment"];
/** The properties that say what to check, by where they belong. */
const PLACES: Readonly<Record<string, string>> = {
  "at the top of the schema": "fields fieldsMatch missingValues primaryKey uniqueKeys foreignKeys",
  'in a field\'s "constraints"':
    "required unique enum pattern minimum maximum exclusiveMinimum exclusiveMaximum minLength maxLength jsonSchema",
  "in a field":
    "constraints categories categoriesOrdered decimalChar groupChar bareNumber trueValues falseValues itemType",
};

function folded(name: string): string {
  return name.toLowerCase().replace(/[-_ ]/g, "");
}

function isNear(given: string, name: string): boolean {
  const [a, b] = [folded(given), folded(name)];
  if (distance(a, b) <= (b.length < 8 ? 1 : 2)) return true;
  const isSwap = a.length === b.length && distance(a, b) === 2 && [...a].sort().join() === [...b].sort().join();
  return isSwap || (/^(?:min|max)$/.test(a) && b.startsWith(a));
}

/** Advice on a property that is ignored, if it seems meant as a real one. `known` are those that count in its place. */
export function adviceOn(property: string, known: readonly string[]): string | undefined {
  if (ANNOTATIONS.includes(property)) return undefined;
  const near = [...new Set([...known, ...ANNOTATIONS])].filter((name) => isNear(property, name));
  const same = near.find((name) => folded(name) === folded(property));
  if (same) return `did you mean ${quoted(same)}?`;
  if (near.length > 0) return `did you mean ${near.map((name) => quoted(name)).join(" or ")}?`;
  for (const [place, names] of Object.entries(PLACES)) {
    const name = names.split(" ").find((name) => isNear(property, name));
    if (name) return `${quoted(name)} belongs ${place}${place === "in a field" ? " of a type that has it" : ""}`;
  }
  return undefined;
}

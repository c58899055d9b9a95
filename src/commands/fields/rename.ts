import { CsvuError, quoted, usageError } from "../../core/diagnostics/index.js";
import { Header, defineCommand, eachRow, freeNames, option, renamedFields } from "../../core/table/index.js";
import { CASE_STYLES, restyledNames } from "../../support/naming/case-styles.js";

function oldAndNew(pair: string): [old: string, name: string] {
  const at = pair.indexOf("=");
  if (at < 0 || at === pair.length - 1) throw usageError(`-f ${quoted(pair)} has no new name`, "write -f OLD=NEW");
  return [pair.slice(0, at), pair.slice(at + 1)];
}

/** Cuts `a=x,b=y` before each field of the table that has a `=` after it. Any other comma is part of a name. */
function pairsIn(header: Header, list: string): string[] {
  const pairs: string[] = [];
  for (const piece of list.split(",")) {
    const startsPair = piece.includes("=") && header.exactly(piece.slice(0, piece.indexOf("="))).length > 0;
    if (pairs.length === 0 || (startsPair && pairs.at(-1)!.includes("="))) pairs.push(piece);
    else pairs.push(`${pairs.pop()},${piece}`);
  }
  return pairs;
}

/** The new names, by the index of their field. */
function givenNames(header: Header, lists: readonly string[]): Map<number, string> {
  const given = new Map<number, string>();
  for (const [old, name] of lists.flatMap((list) => pairsIn(header, list)).map(oldAndNew)) {
    const index = header.indexOf(old);
    if ((given.get(index) ?? name) !== name) throw usageError(`${quoted(old)} is renamed twice`, "give it one name");
    given.set(index, name);
  }
  return given;
}

export default defineCommand({
  name: "rename",
  summary: "Rename fields, one by one or all to one style",
  description:
    "-f takes a list, as in a=x,b=y. All apply at once, so two names can swap. " +
    "--case restyles the other names: snake gives unit_price, kebab " +
    "unit-price, camel unitPrice, pascal UnitPrice, title Unit Price and upper UNIT_PRICE. " +
    "A restyled name that is taken gets _2, and one with no letters or digits becomes fieldN.",
  options: {
    field: option.texts({ short: "f", placeholder: "OLD=NEW", complete: "field", help: "A field and its new name" }),
    case: option.choice(CASE_STYLES, { placeholder: "STYLE", help: "The style of the other names" }),
  },
  parallel: "streams",
  examples: [
    {
      title: "Make the names fit for a database",
      args: ["--case", "snake", "-f", "#=id"],
      input: ["#,Order Date,customerID", "1,2024-03-01,017"],
      output: ["id,order_date,customer_id", "1,2024-03-01,017"],
    },
    {
      title: "Rename two fields, one to a name with a comma",
      args: ["-f", "a=id,b=Last, first"],
      input: ["a,b", "1,Lee"],
      output: ['id,"Last, first"', "1,Lee"],
    },
  ],
  check({ field, case: style }) {
    if (field.length === 0 && !style) throw usageError("there is nothing to rename", "give -f OLD=NEW or --case STYLE");
    field.forEach(oldAndNew);
  },
  start({ options, header, out }) {
    const given = givenNames(header, options.field);
    let others = (options.case ? restyledNames(header.names, options.case) : header.names).filter(
      (_, index) => !given.has(index),
    );
    if (options.case) others = freeNames(others, [...given.values()]);
    let next = 0;
    const renamed = new Header(header.names.map((_, index) => given.get(index) ?? others[next++]!));

    for (const [index, name] of given) {
      if (name === header.names[index] || renamed.exactly(name).length === 1) continue;
      const hint = "choose another name, or rename the other field too";
      throw new CsvuError(`two fields would be called ${quoted(name)}`, { code: "field", file: header.file, hint });
    }
    out.header(renamedFields(header.fields, renamed.names), { invented: true });
    return eachRow(out);
  },
});

import { CsvuError, usageError } from "../../core/diagnostics/index.js";
import {
  defineCommand,
  expandItem,
  freeNames,
  listItems,
  option,
  renamedFields,
  type Header,
  type Headers,
} from "../../core/table/index.js";
import { keyOptions, mergedField } from "../../core/values/index.js";
import { JOIN_KINDS, filterRows, pairRows } from "../../engines/join/join.js";
import { Lookup } from "../../engines/join/lookup.js";

function namesOnBothSides(on: string, left: Header): [left: string, right: string] {
  const at = left.has(on) ? -1 : on.indexOf("=");
  return at < 0 ? [on, on] : [on.slice(0, at), on.slice(at + 1)];
}

/** A list whose items may also be pairs. Ranges and globs are those of LEFT, and RIGHT has the same names. */
function expandKey(list: string, headers: Headers): string[] {
  const [left, right = left] = headers;
  const isWhole = (item: string): boolean => {
    const [ours, theirs] = namesOnBothSides(item, left);
    return left.find(ours) >= 0 && (ours === theirs || right.find(theirs) >= 0);
  };
  return listItems(list, headers, isWhole).flatMap((item) => (item.includes("=") ? [item] : expandItem(item, headers)));
}

export default defineCommand({
  name: "join",
  summary: "Join the rows of two tables by key",
  description:
    "It writes LEFT's fields, then RIGHT's without its keys; a name that is taken gets _2. Rows come in LEFT's order, " +
    "each with its matches in RIGHT's order. A key with an empty cell matches nothing.\n\n" +
    "inner writes the pairs that match. left also keeps LEFT's unmatched rows, right adds RIGHT's at the end, and " +
    "full does both. semi writes only LEFT's rows that match, and anti those that do not. cross writes every pair " +
    "and takes no --on.\n\n" +
    "RIGHT is held, within --memory, so it is quickest to give the smaller table second.",
  inputs: ["LEFT", "RIGHT"],
  options: {
    on: option.fields({ placeholder: "NAME[=RIGHT_NAME]", expand: expandKey, help: "The fields of the key" }),
    how: option.choice(JOIN_KINDS, { default: "inner", help: "The kind of join" }),
    once: option.flag({ help: "Use each row once: the nth with a key pairs with the nth, and the rest are unmatched" }),
    ...keyOptions,
  },
  parallel: {
    of: ({ how, once }) => (!once && ["inner", "left", "semi", "anti"].includes(how) ? "streams" : undefined),
  },
  examples: [
    {
      title: "Add the member to each loan, and keep loans without one",
      args: ["members.csv", "--on", "member=id", "--how", "left"],
      input: ["book,member", "Dune,m2", "Emma,m9"],
      files: { "members.csv": ["id,name", "m1,Ida", "m2,Omar"] },
      output: ["book,member,name", "Dune,m2,Omar", "Emma,m9,"],
    },
    {
      title: "Find payments that the ledger lacks, though their amounts repeat",
      args: ["ledger.csv", "--on", "amount", "--how", "anti", "--once"],
      input: ["day,amount", "3,9.90", "4,25.00", "17,9.90"],
      files: { "ledger.csv": ["amount,account", "25.00,fuel", "9.90,phone"] },
      output: ["day,amount", "17,9.90"],
    },
  ],
  check({ on, how, once }) {
    if (how !== "cross" && on.length === 0) {
      throw usageError("--on is required", "name the key with --on NAME, or give --how cross for every pair");
    }
    if (how === "cross" && (on.length > 0 || once)) {
      throw usageError(`--how cross takes no ${on.length > 0 ? "--on" : "--once"}`, "drop it, or choose another kind");
    }
  },
  async start(context) {
    const { options, header, out } = context;
    const right = context.others[0]!;
    if (right.header.width === 0) {
      throw new CsvuError("the input is empty", { file: right.name, hint: "give a table with at least a header" });
    }
    const pairs = options.on.map((on) => namesOnBothSides(on, header));
    const lookupKey = pairs.map(([name]) => header.indexOf(name));
    const key = pairs.map(([, name]) => right.header.indexOf(name));
    const onlyFilters = options.how === "semi" || options.how === "anti";
    const cells = onlyFilters ? [] : right.header.indexes().filter((index) => !key.includes(index));
    const fields = { lookupKey, key, cells };

    const lookup = new Lookup(context, fields);
    await lookup.load(right);
    const added = freeNames(right.header.namesAt(cells), header.names);
    // RIGHT's unmatched rows bring their own cells for the key.
    const hasRightKeys = options.how === "right" || options.how === "full";
    const left = header.fields.map((field, index) => {
      const theirs = hasRightKeys ? right.header.fields[key[lookupKey.indexOf(index)] ?? -1] : undefined;
      return theirs ? mergedField(field.name, [field, theirs]) : field;
    });
    out.header([...left, ...renamedFields(right.header.fieldsAt(cells), added)]);
    return onlyFilters ? filterRows(context, lookup) : pairRows(context, lookup, fields);
  },
});

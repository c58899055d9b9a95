import { CsvuError, usageError } from "../../core/diagnostics/index.js";
import {
  defineCommand,
  expandItem,
  freeNames,
  listItems,
  option,
  renamedFields,
  type Handler,
  type Header,
  type Headers,
  type Workspace,
} from "../../core/table/index.js";
import { keyOptions, mergedField } from "../../core/values/index.js";
import { JOIN_KINDS, filterRows, pairRows } from "../../engines/join/join.js";
import { Lookup } from "../../engines/join/lookup.js";
import type { NearCondition } from "../../engines/join/near/condition.js";
import { parseSimilar, parseWithin } from "../../engines/join/tolerance.js";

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

/** `a,b:1` and `a:1,b:2` both stand for two values. */
function expandWithin(list: string, headers: Headers): string[] {
  return list.split(/(?<=:[\d.]+[dhms]?),(?=.*:)/).flatMap((value) => {
    const { fields } = parseWithin(value);
    return expandKey(fields, headers).map((item) => item + value.slice(fields.length));
  });
}

interface NearOptions {
  readonly within: readonly string[];
  readonly asOf: string | undefined;
  readonly similar: string | undefined;
}

/** The first option that makes the join a near one. */
function nearOption({ within, asOf, similar }: NearOptions): string | undefined {
  if (within.length > 0) return "--within";
  if (asOf !== undefined) return "--as-of";
  return similar === undefined ? undefined : "--similar";
}

async function similarCells(value: string, left: Header, right: Header, workspace: Workspace): Promise<NearCondition> {
  const { SimilarCells } = await import("../../engines/join/near/similar-cells.js");
  const { fields, least } = parseSimilar(value, right.has(namesOnBothSides(value, left)[1]));
  const [ours, theirs] = namesOnBothSides(fields, left);
  return new SimilarCells(workspace, left.indexOf(ours), right.indexOf(theirs), least);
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
    "--within, --as-of and --similar match values that are near. They combine with each other and with --on, and " +
    "both sides' near fields are written. A missing value matches nothing, and a note counts the rows with no " +
    "partner. --as-of takes the latest of the rows that pass the other options, and the last of several with that " +
    "value. With --once the closest pairs are taken first, by the sum of their differences, each as a share of its " +
    "AMOUNT; earlier rows win a tie. With --as-of and --once, a RIGHT row goes to the closest of the rows that " +
    "chose it.\n\n" +
    "--similar goes by the function similarity, with case, accents, space and punctuation set aside, and adds a " +
    "field similarity. For --once, its difference is 1 minus that.\n\n" +
    "RIGHT is held, within --memory, so it is quickest to give the smaller table second.",
  inputs: ["LEFT", "RIGHT"],
  options: {
    on: option.fields({ placeholder: "NAME[=RIGHT_NAME]", expand: expandKey, help: "The fields of the key" }),
    within: option.fields({
      placeholder: "NAME[=RIGHT_NAME]:AMOUNT",
      expand: expandWithin,
      help: "Match numbers or dates at most this far apart: 0.01, or 3d with d, h, m or s",
    }),
    asOf: option.field({
      placeholder: "NAME[=RIGHT_NAME]",
      help: "Match the one RIGHT row with the latest value that is not after LEFT's",
    }),
    similar: option.field({
      placeholder: "NAME[=RIGHT_NAME][:LEAST]",
      help: "Match texts whose similarity is at least this, from 0 to 1; by default 0.8",
    }),
    how: option.choice(JOIN_KINDS, { default: "inner", help: "The kind of join" }),
    once: option.flag({
      help: "Use each row once: the nth with a key pairs with the nth, or in a near join the closest pair first",
    }),
    ...keyOptions,
  },
  parallel: {
    of: (options) =>
      !options.once && !nearOption(options) && ["inner", "left", "semi", "anti"].includes(options.how)
        ? "streams"
        : undefined,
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
    {
      title: "Settle each invoice with one payment that is at most a cent and five days off",
      args: ["invoices.csv", "--within", "paid=total:0.01", "--within", "day=due:5d", "--once"],
      input: ["day,paid", "2024-03-04,99.99"],
      files: { "invoices.csv": ["no,due,total", "A7,2024-03-01,100.00"] },
      output: ["day,paid,no,due,total", "2024-03-04,99.99,A7,2024-03-01,100.00"],
    },
    {
      title: "Add the rate that held on the day of each sale",
      args: ["rates.csv", "--as-of", "day=from"],
      input: ["day,sum", "2024-01-03,40", "2024-01-09,15"],
      files: { "rates.csv": ["from,rate", "2024-01-02,0.91", "2024-01-05,0.93"] },
      output: ["day,sum,from,rate", "2024-01-03,40,2024-01-02,0.91", "2024-01-09,15,2024-01-05,0.93"],
    },
    {
      title: "Find the members whose names were typed a little wrong",
      args: ["members.csv", "--similar", "guest=name"],
      input: ["guest", "zoe smyth", "Omar Ali"],
      files: { "members.csv": ["id,name", "m1,Zoë Smith", "m2,Ida Berg"] },
      output: ["guest,id,name,similarity", "zoe smyth,m1,Zoë Smith,0.875"],
    },
  ],
  check(options) {
    const { on, how, once, within } = options;
    within.forEach(parseWithin);
    const matchedBy = on.length > 0 ? "--on" : nearOption(options);
    if (how !== "cross" && !matchedBy) {
      throw usageError("--on is required", "name the key with --on NAME, or give --how cross for every pair");
    }
    if (how === "cross" && (matchedBy || once)) {
      throw usageError(`--how cross takes no ${matchedBy ?? "--once"}`, "drop it, or choose another kind");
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
    const { similar } = options;
    const condition =
      similar === undefined ? undefined : await similarCells(similar, header, right.header, context.workspace);
    let nearJoin: Handler | undefined;
    if (nearOption(options)) {
      const { NearJoin } = await import("../../engines/join/near/near-join.js");
      const asOf = options.asOf === undefined ? [] : [{ fields: options.asOf, tolerance: undefined }];
      const axes = [...options.within.map(parseWithin), ...asOf].map(({ fields, tolerance }) => ({
        names: namesOnBothSides(fields, header),
        tolerance,
      }));
      nearJoin = await new NearJoin(context, lookup, { ...fields, axes, condition }).start();
    } else {
      await lookup.load(right);
    }
    const addedFields = [
      ...right.header.fieldsAt(cells),
      ...(condition && !onlyFilters ? [condition.added.field] : []),
    ];
    const added = freeNames(
      addedFields.map(({ name }) => name),
      header.names,
    );
    // RIGHT's unmatched rows bring their own cells for the key.
    const hasRightKeys = options.how === "right" || options.how === "full";
    const left = header.fields.map((field, index) => {
      const theirs = hasRightKeys ? right.header.fields[key[lookupKey.indexOf(index)] ?? -1] : undefined;
      return theirs ? mergedField(field.name, [field, theirs]) : field;
    });
    out.header([...left, ...renamedFields(addedFields, added)]);
    return nearJoin ?? (onlyFilters ? filterRows(context, lookup) : pairRows(context, lookup, fields));
  },
});

import { usageError } from "../../core/diagnostics/index.js";
import { KeyIndex, NearMisses, hasEmptyCell } from "../../core/spill/index.js";
import { defineCommand, exactlyOneOf, option, type Context, type OptionValues } from "../../core/table/index.js";
import { keyFields, keyOptions, missingKeyTest } from "../../core/values/index.js";
import { indexByName } from "../../engines/diff/format.js";
import { CHOICES, choiceOptions, chosenRows, type ChosenRows } from "../../engines/edit/chosen-rows.js";
import { EditedTable, journalOptions } from "../../engines/edit/edited-table.js";
import { bareHeader } from "../../engines/edit/new-rows.js";

const listOptions = {
  on: option.fields({ help: "The key by which --rows names rows" }),
  rows: option.file({ help: "The rows whose key is in this table" }),
  ...keyOptions,
};

async function listedRows(context: Context<OptionValues<typeof listOptions>>): Promise<ChosenRows> {
  const { options, header, notes, workspace } = context;
  const key = keyFields(
    context.input,
    options.on.map((name) => header.indexOf(name)),
    options,
  );
  const list = await context.open(options.rows!);
  // An empty list has no header in formats such as JSON.
  if (list.header.width === 0) return { has: () => false };
  const listHeader = bareHeader(list, context.input);
  const listKey = keyFields(
    list,
    header.namesAt(key).map((name) => indexByName(listHeader, name)),
    options,
  );
  const keys = new KeyIndex(workspace, options);
  const nearMisses = new NearMisses(notes, options);
  for await (const batch of list) {
    for (const row of batch) {
      if (hasEmptyCell(row, listKey)) continue;
      keys.add(row, listKey);
      nearMisses.remember(row, listKey);
    }
  }
  const lacksKey = missingKeyTest(header, key, "some");
  return {
    has(row) {
      if (lacksKey(row)) return false;
      if (keys.find(row, key) >= 0) return true;
      nearMisses.compare(row, key);
      return false;
    },
  };
}

export default defineCommand({
  name: "delete",
  summary: "Remove the chosen rows",
  description:
    "One of --where, --where-code, --data-row, --all and --rows is required. A key with a missing cell matches no row. " +
    "The header stays.",
  options: { ...choiceOptions, ...listOptions, ...journalOptions },
  examples: [
    {
      title: "Remove what is sold out",
      args: ["--where", "stock=0"],
      input: ["item,stock", "jam,0", "tea,12"],
      output: ["item,stock", "tea,12"],
    },
    {
      title: "Remove the members on a list",
      args: ["--on", "id", "--rows", "left.csv"],
      input: ["id,name", "1,Ida", "2,Omar"],
      files: { "left.csv": ["id", "1"] },
      output: ["id,name", "2,Omar"],
    },
  ],
  check(options) {
    if (options.on.length > 0 !== (options.rows !== undefined))
      throw usageError("--on and --rows need each other", "write --on NAME --rows FILE");
    exactlyOneOf(options, [...CHOICES, "rows"]);
  },
  async start(context) {
    const { options, input } = context;
    const chosen = await (options.rows === undefined ? chosenRows(options, input) : listedRows(context));
    const table = await EditedTable.start("delete", context);
    return {
      rows(batch) {
        for (const row of batch) {
          if (chosen.has(row)) table.remove(row);
          else table.keep(row);
        }
      },
      end() {
        chosen.end?.();
        table.finish("deleted");
      },
    };
  },
});

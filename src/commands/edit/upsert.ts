import { errorAt, quoted, usageError, type CsvuError } from "../../core/diagnostics/index.js";
import { NumberList, RowsByKey, keyText } from "../../core/spill/index.js";
import { isAbsent } from "../../core/table/absent.js";
import { defineCommand, exactlyOneOf, option } from "../../core/table/index.js";
import type { Row } from "../../core/table/index.js";
import { keyFields, keyOptions, missingKeyTest } from "../../core/values/index.js";
import { emptyOptions, replacementTest } from "../../engines/cells/empty-rules.js";
import { Autonumber, autonumberOptions } from "../../engines/edit/autonumber.js";
import { EditedTable, journalOptions } from "../../engines/edit/edited-table.js";
import { NearKeys } from "../../engines/edit/near-keys.js";
import { NO_HEADER, SOURCES, newRowOptions, newRows } from "../../engines/edit/new-rows.js";
import { RespelledKeys } from "../../engines/edit/respelled-keys.js";

function repeated(row: Row, key: readonly number[]): CsvuError {
  const hint = "remove one of its rows, or add --on fields that tell them apart";
  return errorAt(row, `the key ${quoted(keyText(row, key))} is repeated`, { code: "conflict", hint });
}

/** Two new rows must not duplicate each other either. */
function checkAmongAdded(added: NearKeys, row: Row, key: readonly number[]): void {
  const near = added.nearMatchOf(row);
  if (near) {
    const message = `the new key ${quoted(keyText(row, key))} is nearly the new key ${near.key} of line ${near.line}`;
    const hint = "remove one of the two rows, or use csvu append if both are meant";
    throw errorAt(row, message, { code: "conflict", hint });
  }
  added.add(row);
  added.see(row);
}

function emptyIfAbsent(row: Row, fields: readonly number[]): void {
  for (const index of fields) if (isAbsent(row, index)) row.set(index, null);
}

export default defineCommand({
  name: "upsert",
  summary: "Update the rows with the given keys, and add the others",
  description:
    "The given cells are set, empty ones too unless --skip-empty, but not those that a JSON or other keyed record lacks. " +
    "A given key that repeats on either side is an error, and one with " +
    "a missing cell always makes a new row. A row that is updated keeps its --autonumber unless it is given another.",
  options: {
    on: option.fields({ required: true, help: "The key" }),
    ...newRowOptions,
    ...emptyOptions,
    ...keyOptions,
    ...autonumberOptions,
    ...journalOptions,
  },
  reads: { warningOnEmpty: NO_HEADER },
  examples: [
    {
      title: "Take over new prices",
      args: ["--on", "item", "--rows", "prices.csv"],
      input: ["item,price,shelf", "jam,4.00,A", "tea,3.20,B"],
      files: { "prices.csv": ["item,price", "tea,3.50", "oat,1.80"] },
      output: ["item,price,shelf", "jam,4.00,A", "tea,3.50,B", "oat,1.80,"],
    },
  ],
  check: (options) => void exactlyOneOf(options, SOURCES),
  async start(context) {
    const { options, header, input, out, workspace } = context;
    const key = keyFields(
      input,
      options.on.map((name) => header.indexOf(name)),
      options,
    );
    const numbers = Autonumber.of(options.autonumber, header);
    // A key that is matched as text must be found again by that text.
    const { fields, filled, source, batches } = await newRows(
      context,
      { markAbsent: true },
      options.byValue ? [] : key,
    );
    const [givenFields, inKey] = [new Set(fields), new Set(key)];
    const lacking = key.find((index) => !givenFields.has(index) && index !== numbers?.index);
    if (lacking !== undefined && fields.length > 0)
      throw usageError(`the key ${quoted(header.names[lacking]!)} is not given`, "add it to -f or to the --rows file");

    const inSource = key.map((index) => source?.indexes[index] ?? -1);
    const givenKey = source && !inSource.includes(-1) ? keyFields(source.table, inSource, options, key) : key;
    const respelled = new RespelledKeys(context, key, givenKey);
    const given = new RowsByKey(workspace, options);
    const nearKeys = new NearKeys(workspace, key);
    const addedKeys = new NearKeys(workspace, key);
    const keyNumbers = numbers && key.includes(numbers.index) ? numbers : undefined;
    const lacksKey = missingKeyTest(header, key, "some");
    const keyAndNumber = numbers ? [...key, numbers.index] : key;
    for await (const batch of batches) {
      for (const row of batch) {
        emptyIfAbsent(row, keyAndNumber);
        if (lacksKey(row) || keyNumbers?.isNeededFor(row)) given.addKeyless(row);
        else if (given.isRepeated(given.add(row, givenKey))) throw repeated(row, key);
        else {
          nearKeys.add(row);
          respelled.offer(row);
        }
      }
    }
    const cells = fields.filter((index) => !inKey.has(index));
    const cellsBesideNumber = cells.filter((index) => index !== numbers?.index);
    const replaces = header.indexes().map((index) => {
      const from = source?.indexes[index] ?? -1;
      return replacementTest(options, index, index, () => [
        header.reading(index),
        from < 0 ? undefined : source!.table.header.reading(from),
      ]);
    });
    const isMet = new NumberList(workspace);
    const table = await EditedTable.start("upsert", context, filled);
    return {
      rows(batch) {
        for (const row of batch) {
          numbers?.see(row);
          nearKeys.see(row);
          const found = given.find(row, key);
          if (found < 0) {
            respelled.pass(row);
            table.keep(row);
            continue;
          }
          const number = given.first(found);
          if (isMet.increase(number, 1) > 1) throw repeated(row, key);
          const values = given.row(number);
          numbers?.see(values);
          const named = numbers?.isNeededFor(values) ? cellsBesideNumber : cells;
          table.update(
            row,
            values,
            named.filter((index) => !isAbsent(values, index) && (replaces[index]?.(row, values) ?? true)),
          );
        }
      },
      async end() {
        for (let number = 1; number <= given.length; number++) {
          if (isMet.get(number) > 0) continue;
          const row = given.row(number);
          const near = nearKeys.nearMatchOf(row);
          if (near) {
            const message = `the new key ${quoted(keyText(row, key))} is nearly this row's key ${near.key}`;
            const hint = `give ${near.options} to update this row, or use csvu append if the new one is another`;
            throw errorAt({ file: input.name, line: near.line }, message, { code: "conflict", hint });
          }
          if (!lacksKey(row) && !keyNumbers?.isNeededFor(row)) checkAmongAdded(addedKeys, row, key);
          respelled.insert(row);
          emptyIfAbsent(row, cells);
          numbers?.fill(row);
          table.insert(row);
          if (out.full) await out.drain();
        }
        respelled.note();
        table.finish("changed");
      },
    };
  },
});

import { errorAt, quoted, usageError } from "../../core/diagnostics/index.js";
import { NumberList, keyText } from "../../core/spill/index.js";
import { Projection, defineCommand, expandFields, option } from "../../core/table/index.js";
import type { Batch, Header, Row } from "../../core/table/index.js";
import { keyOptions, mergedField, warnIfSpelledDifferently } from "../../core/values/index.js";
import { incomingNumbers } from "../../core/values/incoming-numbers.js";
import { emptyOptions, replacementTest } from "../../engines/cells/empty-rules.js";
import { namesPerTable } from "../../engines/fields/lists.js";
import { Lookup } from "../../engines/join/lookup.js";

function namePairs(list: readonly string[], target: Header, source: Header): [target: string, source: string][] {
  return list.map((item) => namesPerTable(item, [target, source]) as [string, string]);
}

/** The result's names, and where each fill field stands among them. */
function placesToFill(fillNames: readonly string[], target: Header): { names: string[]; filled: number[] } {
  const names = [...target.names, ...fillNames.filter((name) => target.find(name) < 0)];
  const filled = fillNames.map((name) => (target.find(name) >= 0 ? target.find(name) : names.indexOf(name)));
  const twice = fillNames.find((_, position) => filled.indexOf(filled[position]!) < position);
  if (twice !== undefined) {
    throw usageError(`--fill-fields fills ${quoted(twice)} twice`, "name each field once; t:s fills t from s");
  }
  return { names, filled };
}

export default defineCommand({
  name: "lookup-fields",
  summary: "Fill fields with those of the matching row in another table",
  description:
    "In a list of fields, t=s or t:s means the field t in TARGET and s in SOURCE. A fill field that TARGET lacks is added last. " +
    "Rows without a match stay as they are, and a key with an empty cell matches nothing.",
  inputs: ["TARGET", "SOURCE"],
  options: {
    on: option.fields({ aliases: ["lookup-fields"], complete: "field-list", required: true, help: "The key" }),
    fillFields: option.fields({
      required: true,
      complete: "field-list",
      expand: (list, [target, source = target]) => expandFields(list, [source, target]),
      help: "The fields to fill; ranges and globs are those of SOURCE",
    }),
    onDuplicate: option.choice(["first", "last", "error"], {
      help: "If SOURCE repeats a key (default: an error if the values to fill differ)",
    }),
    ...emptyOptions,
    count: option.flag({ short: "c", help: "Only print the number of rows that match" }),
    ...keyOptions,
  },
  output: { of: (options) => (options.count ? "text" : "table") },
  parallel: { of: ({ count }) => (count ? undefined : "streams") },
  examples: [
    {
      title: "Add each member's phone number",
      args: ["members.csv", "--on", "member=id", "--fill-fields", "phone"],
      input: ["book,member", "Dune,m2", "Emma,m9"],
      files: { "members.csv": ["id,phone", "m1,555-01", "m2,555-02"] },
      output: ["book,member,phone", "Dune,m2,555-02", "Emma,m9,"],
    },
  ],
  async start(context) {
    const { options, header, others, out, workspace } = context;
    const source = others[0]!;
    const keyPairs = namePairs(options.on, header, source.header);
    const fillPairs = namePairs(options.fillFields, header, source.header);
    const targetKey = keyPairs.map(([name]) => header.indexOf(name));
    const { names, filled } = placesToFill(
      fillPairs.map(([name]) => name),
      header,
    );

    const inSource = ([, name]: [string, string]): number => source.header.indexOf(name);
    const cells = fillPairs.map(inSource);
    const incoming = filled.map((index, at) =>
      options.count
        ? undefined
        : incomingNumbers(context.input, index < header.width ? index : undefined, source, cells[at]!),
    );
    const respell = (row: Row): void => incoming.forEach((numbers, at) => numbers?.respell(row, at));
    const edit = incoming.some(Boolean) ? respell : undefined;
    const lookup = new Lookup(context, { lookupKey: targetKey, key: keyPairs.map(inSource), cells, edit });
    await lookup.load(source);
    const { rows } = lookup;
    const { onDuplicate } = options;
    const replaces = filled.map((index, at) =>
      replacementTest(options, index, at, () => [
        index < header.width ? header.reading(index) : undefined,
        source.header.reading(cells[at]!),
      ]),
    );
    const mindsRepeats = onDuplicate === "error" || (onDuplicate === undefined && !options.count);
    const timesAsked = new NumberList(workspace);

    /** Rows that repeat both the key and the values leave nothing to choose. */
    function checkRepeats(id: number, asking: Row): void {
      const values = rows.row(rows.first(id)).texts().slice(0, cells.length);
      for (let number = rows.next(rows.first(id)); number !== 0; number = rows.next(number)) {
        const row = rows.row(number);
        const differs = values.some((value, position) => row.text(position) !== value);
        if (!differs && onDuplicate !== "error") continue;
        const message = `the key ${quoted(keyText(asking, targetKey))} is repeated${differs ? " with other values" : ""}`;
        const hint = "choose one with --on-duplicate first or --on-duplicate last";
        throw errorAt({ file: source.name, line: row.line }, message, { code: "conflict", hint });
      }
    }

    const widened = new Projection(
      workspace,
      names.map((_, index) => (index < header.width ? index : -1)),
    );
    let matched = 0;
    const result = names.map((name, index) => {
      const at = filled.indexOf(index);
      const parts = [header.fields[index], incoming[at]?.field ?? source.header.fields[cells[at] ?? -1]];
      return mergedField(
        name,
        parts.filter((part) => part !== undefined),
      );
    });
    if (!options.count) {
      filled.forEach(
        (index, at) =>
          index < header.width && !incoming[at] && warnIfSpelledDifferently(context.input, index, source, cells[at]!),
      );
      out.header(result);
    }

    function write(row: Row): void {
      const id = lookup.find(row);
      if (id >= 0 && mindsRepeats && rows.isRepeated(id) && timesAsked.increase(id, 1) === 1) checkRepeats(id, row);
      if (id >= 0) matched++;
      if (options.count) return;
      const result = widened.of(row);
      const match = id < 0 ? undefined : rows.row(options.onDuplicate === "last" ? rows.last(id) : rows.first(id));
      for (let position = 0; match && position < filled.length; position++) {
        if (replaces[position]?.(result, match) === false) continue;
        result.point(filled[position]!, match.start(position), match.end(position));
      }
      out.row(result);
    }

    async function writeEach(batch: Batch): Promise<void> {
      for (const row of lookup.ahead(batch)) {
        write(row);
        if (out.full) await out.drain();
      }
    }

    const alwaysFills = !options.count && !replaces.some(Boolean);
    return {
      rows: (alwaysFills ? lookup.filler(out, widened, filled, write) : undefined) ?? writeEach,
      parts: lookup.nearMisses,
      end() {
        lookup.noteNearMisses();
        if (options.count) out.text(`${matched}\n`);
      },
    };
  },
});

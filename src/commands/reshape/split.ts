import { counted } from "../../core/diagnostics/index.js";
import { KeyBytes, KeyIndex, NearMisses, RowSorter } from "../../core/spill/index.js";
import {
  atMostOneOf,
  defineCommand,
  option,
  type Context,
  type OptionValues,
  type Row,
  type TableFile,
} from "../../core/table/index.js";
import { keyFields, keyOptions } from "../../core/values/index.js";
import { partDigits, partLetters } from "../../support/naming/part-names.js";
import { DistinctPaths, safeName } from "../../support/naming/safe-names.js";

const splitOptions = {
  lines: option.integer({ short: "l", min: 1, help: "Rows in each file (default: 1000)" }),
  size: option.size({ help: "Fill each file up to this size instead, header included, such as 64M" }),
  group: option.fields({
    short: "g",
    aliases: ["by-field"],
    help: "Write VALUE.csv for each group instead; several values are joined by _",
  }),
  numbered: option.flag({ help: "Name the parts 001, 002, ... instead of xaa, xab, ..." }),
  prefix: option.text({
    complete: "folder",
    help: "The start of each path; folders are made (default: x, or none with -g or --numbered)",
  }),
  suffix: option.text({ help: "The end of each path (default: none, or .csv with -g)" }),
  ...keyOptions,
};

type SplitContext = Context<OptionValues<typeof splitOptions>>;

const NAMED_LEFTOVERS = 20;
/** Parts may have been taken away one by one, so a few missing names do not end the search. */
const LONGEST_GAP = 26;

/** Warns of leftover parts, since a wildcard for the new parts would match them too. */
function warnOfLaterParts({ files, notes }: SplitContext, count: number, pathOf: (number: number) => string): void {
  const left: string[] = [];
  for (let number = count, last = count; number <= last + LONGEST_GAP; number++) {
    if (!files.exists(pathOf(number))) continue;
    left.push(pathOf(number));
    last = number;
  }
  if (left.length === 0) return;
  const names =
    left.length > NAMED_LEFTOVERS ? [...left.slice(0, NAMED_LEFTOVERS - 1), `and so on to ${left.at(-1)}`] : left;
  notes.warn(
    `${counted(left.length, "later part")} from an earlier run ${left.length === 1 ? "is" : "are"} still there: ${names.join(", ")}`,
  );
}

/** Writes the parts one after the other. */
class Parts {
  readonly paths: string[] = [];
  private file: TableFile | undefined;

  constructor(private readonly context: SplitContext) {}

  /** A row starts a part if `startsPart` says so, or if the last part has no room for it. */
  async write(rows: Iterable<Row>, startsPart: (row: Row) => boolean, pathFor: (row: Row) => string): Promise<void> {
    const { files, header, options } = this.context;
    for (const row of rows) {
      if (startsPart(row) || !this.file || !(this.file.row(row) || (await this.file.squeeze(row)))) {
        await this.file?.close();
        const path = pathFor(row);
        this.file = await files.table(path, header.fields, options.size);
        this.paths.push(path);
        this.file.row(row);
      }
      if (this.file.full) await this.file.drain();
    }
  }

  async end(): Promise<void> {
    await this.file?.close();
    for (const path of this.paths) this.context.out.text(`${path}\n`);
  }
}

export default defineCommand({
  name: "split",
  summary: "Cut a table into files that each have the header",
  description:
    "It prints the paths. Existing files need -O, and an error leaves no new file. " +
    "The names sort in the order of the parts, so with --numbered 999 is followed by z1000.\n\n" +
    "With --size, a file is larger only if its one row does not fit beside the header. The size is that before compression, and the format must be CSV or TSV.",
  options: splitOptions,
  output: "text",
  writes: { tableFiles: ({ suffix = "" }) => suffix },
  examples: [
    { title: "Two rows in each file", args: ["-l", "2"], input: ["n", "1", "2", "3"], output: ["xaa", "xab"] },
    {
      title: "Files of at most 8 bytes",
      args: ["--size", "8"],
      input: ["n", "10", "20", "30"],
      output: ["xaa", "xab"],
    },
    {
      title: "A file for each city",
      args: ["-g", "city", "--prefix", "out/"],
      input: ["city,n", "Oslo,1", "Lima,2", "Oslo,3"],
      output: ["out/Oslo.csv", "out/Lima.csv"],
    },
  ],
  check(options) {
    atMostOneOf(options, ["lines", "size", "group"]);
    atMostOneOf(options, ["numbered", "group"]);
  },
  start(context) {
    const { options, header, notes, workspace } = context;
    const parts = new Parts(context);
    if (options.group.length === 0) {
      const { size, lines = size === undefined ? 1000 : Infinity, numbered } = options;
      const { prefix = numbered ? "" : "x", suffix = "" } = options;
      let count = 0;
      const startsPart = (): boolean => count++ % lines === 0;
      const pathOf = (number: number): string => prefix + (numbered ? partDigits : partLetters)(number) + suffix;
      const nextPath = (): string => pathOf(parts.paths.length);
      return {
        rows: (batch) => parts.write(batch, startsPart, nextPath),
        async end() {
          await parts.end();
          warnOfLaterParts(context, parts.paths.length, pathOf);
        },
      };
    }

    // Sorting the rows by their group keeps one file open at a time, however many values there are.
    const { prefix = "", suffix = ".csv" } = options;
    const fields = keyFields(
      context.input,
      options.group.map((name) => header.indexOf(name)),
      options,
    );
    const groups = new KeyIndex(workspace, options);
    const nearMisses = new NearMisses(notes, options);
    const sorter = new RowSorter(workspace);
    const key = new KeyBytes(workspace);
    const paths = new DistinctPaths();
    return {
      rows(batch) {
        for (const row of batch) sorter.add(row, key.clear().number(groups.add(row, fields)));
      },
      async end() {
        const startsGroup = (row: Row): boolean => groups.find(row, fields) >= parts.paths.length;
        await parts.write(sorter, startsGroup, (row) => {
          nearMisses.see(row, fields);
          return paths.claim(prefix + safeName(fields.map((index) => row.ownText(index).trim()).join("_")) + suffix);
        });
        await parts.end();
      },
    };
  },
});

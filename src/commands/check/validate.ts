import { RowStore } from "../../core/spill/index.js";
import { defineCommand, option } from "../../core/table/index.js";
import { Validator, findSchema } from "../../engines/schema/index.js";

export default defineCommand({
  name: "validate",
  summary: "Check a table against a Frictionless Table Schema",
  description: [
    "The schema is that of --schema, else the --typed-header, else NAME.schema.json beside NAME.csv. A type or constraint that cannot be checked is an error.",
    "It writes a row for each missing or extra field, each cell that a short row lacks, each cell's first broken rule and each broken key, and exits with status 1 if there is any.",
    "Several files are checked as one table, so a key must be unique in all of them, and each row of the report starts with its file.",
  ].join("\n\n"),
  options: { schema: option.file({ help: "The schema, in JSON" }) },
  output: "report",
  reads: { runsOnEmpty: "always", keepMistyped: true },
  examples: [
    {
      title: "A repeated number, and one that is none",
      args: ["--schema", "seats.json"],
      input: ["seat,guest", "4,Ines", "4,Kofi", "five,Mei"],
      files: {
        "seats.json": ['{"fields": [{"name": "seat", "type": "integer"}, {"name": "guest"}], "primaryKey": "seat"}'],
      },
      output: ["line,field,rule,value", "3,seat,primaryKey,4", "4,seat,type,five"],
      exit: 1,
    },
  ],
  async start(context) {
    const { options, input, out, workspace } = context;
    const files = (file = ""): string[] => (input.stacked ? [file] : []);
    const validator = await Validator.open(
      await findSchema(context, options.schema),
      context,
      ({ file, line }, ...cells) => {
        // The status is set at once, since the reader of the report may go away before its end.
        context.fail();
        out.row([...files(file), line ? String(line) : "", ...cells]);
      },
    );
    out.header([...files("file"), "line", "field", "rule", "value"], { invented: true });
    validator.checkHeader();
    const held = validator.refersToItself ? new RowStore(workspace) : undefined;
    return {
      rows(batch) {
        for (const row of batch) {
          if (held) {
            validator.learn(row);
            held.add(row);
          } else validator.check(row);
        }
      },
      async end() {
        for (const row of held ?? []) {
          validator.check(row);
          if (out.full) await out.drain();
        }
      },
    };
  },
});

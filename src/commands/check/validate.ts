import { defineCommand, option, type FailureReport } from "../../core/table/index.js";
import { Validator, findSchema, readSchema, withTargets } from "../../engines/schema/index.js";

export default defineCommand({
  name: "validate",
  summary: "Check a table against a Frictionless Table Schema",
  description: [
    "The schema is that of --schema, else the --typed-header, else NAME.schema.json beside NAME.csv. All of Table Schema v2 is checked. Other properties are ignored, with a warning if one looks like a slip.",
    "It writes a row for each missing or extra field, each cell that a short row lacks, each cell's first broken rule and each broken key, and exits with status 1 if there is any.",
    "Several files are checked each on its own, and each row of the report starts with its file.",
  ].join("\n\n"),
  options: { schema: option.file({ help: "The schema, in JSON" }) },
  output: "report",
  reads: { runsOnEmpty: "always", keepMistyped: true, apart: true },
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
    const { options, input, others, out, workspace } = context;
    const files = (file: string): string[] => (others.length > 0 ? [file] : []);
    const given =
      options.schema === undefined ? undefined : await withTargets(await readSchema(options.schema, context), context);
    out.header([...files("file"), "line", "field", "rule", "value"], { invented: true });
    return {
      async end() {
        for (const table of [input, ...others]) {
          const report: FailureReport = ({ line }, ...cells) => {
            // The status is set at once, since the reader of the report may go away before its end.
            context.fail();
            out.row([...files(table.name), line ? String(line) : "", ...cells]);
          };
          const schema = given ?? (await withTargets(await findSchema(table, context), context));
          const validator = new Validator(
            schema,
            { header: table.header, isDelimited: !!table.facts },
            workspace,
            report,
          );
          validator.checkHeader();
          for await (const batch of table) {
            for (const row of batch) validator.add(row);
            if (out.full) await out.drain();
          }
          for (const row of validator.heldRows) {
            validator.check(row);
            if (out.full) await out.drain();
          }
          validator.dispose();
        }
      },
    };
  },
});

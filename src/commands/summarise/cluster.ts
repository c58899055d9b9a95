import { computedField, defineCommand, emitAll, option, renamedField, type Field } from "../../core/table/index.js";
import { SpellingGroups } from "../../engines/clean/spelling-groups.js";
import { joinTwins } from "../../engines/clean/twins.js";

export default defineCommand({
  name: "cluster",
  summary: "Find the spellings of one thing",
  description:
    "Twins have the same words, whatever their order, case, accents and punctuation. Marks that carry meaning count, " +
    "as in 1.5, -5 and C#. A twin's twin is in the same group, whose canonical spelling is the most frequent, and of " +
    "those the first. Correct the list, and apply it with replace --map.",
  output: "report",
  options: {
    field: option.field({ short: "f", required: true, help: "The field to look at" }),
    similar: option.number({
      placeholder: "LEAST",
      min: 0,
      max: 1,
      help: "Also take spellings whose similarity is at least this, such as 0.8",
    }),
  },
  examples: [
    {
      title: "The spellings of each name",
      args: ["-f", "name"],
      input: ["name", '"Lee, Ann"', "Ann Lee", "Bo Ek", "Ann Lee"],
      output: ["value,count,canonical", "Ann Lee,2,Ann Lee", '"Lee, Ann",1,Ann Lee'],
    },
  ],
  start({ options, header, out, workspace }) {
    const index = header.indexOf(options.field);
    const groups = new SpellingGroups(workspace, index);
    const named = (name: string): Field => renamedField(header.fields[index]!, name);
    out.header([named("value"), computedField("count"), named("canonical")], { invented: true });
    return {
      rows(batch) {
        for (const row of batch) groups.add(row);
      },
      async end() {
        await joinTwins(workspace, groups, options.similar);
        await emitAll(out, groups.rows());
      },
    };
  },
});

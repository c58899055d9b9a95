import { declaredField, defineCommand, emitAll, option, uniqueNames } from "../../core/table/index.js";
import { TotalRowDetector, untypedField, type ColumnTotal, type LastRow } from "../../core/values/index.js";
import {
  FUNCTIONS_HELP,
  checkFunction,
  functionsIn,
  functionsOption,
  isMergeable,
  isVerbatim,
  profileTable,
  resultField,
  type ProfilePart,
} from "../../engines/aggregate/index.js";

const DEFAULT_STATS = ["count", "missing", "distinct", "min", "max", "sum", "mean", "median", "sd"];

export default defineCommand({
  name: "stats",
  aliases: ["summary", "describe"],
  summary: "Give each field's type and statistics",
  description:
    `Writes a row for each field with its type and ${DEFAULT_STATS.join(", ")}. ` +
    `What does not apply to the type is left empty.\n\n${FUNCTIONS_HELP}`,
  output: "report",
  options: {
    field: option.fields({ short: "f", help: "Describe only these fields, in the order given" }),
    ...functionsOption,
  },
  parallel: {
    of: ({ agg }) =>
      agg.flatMap(functionsIn).every((name) => isMergeable({ function: name })) ? "gathers" : undefined,
  },
  examples: [
    {
      title: "A first look at a table",
      args: [],
      input: ["item,price,sold", "tea,2.50,2024-05-02", "jam,4.50,NA", "tea,3.50,2024-04-30"],
      output: [
        "field,type,count,missing,distinct,min,max,sum,mean,median,sd",
        "item,string,3,0,2,,,,,,",
        "price,number,3,0,3,2.5,4.5,10.5,3.5,3.5,1",
        "sold,date,2,1,2,2024-04-30,2024-05-02,,,,",
      ],
    },
    {
      title: "The quartiles of one field",
      args: ["-f", "km", "-a", "p25", "-a", "p75"],
      input: ["km", "1", "2", "4", "8"],
      output: ["field,type,p25,p75", "km,integer,1.75,5"],
    },
  ],
  check: (options) => options.agg.flatMap(functionsIn).forEach((name) => checkFunction(name)),
  start({ options, header, input, out, workspace }) {
    const functions = options.agg.length > 0 ? options.agg : DEFAULT_STATS;
    const indexes = options.field.length > 0 ? options.field.map((name) => header.indexOf(name)) : header.indexes();
    const profiles = profileTable(input, workspace, [...new Set(indexes)], functions);
    const watch = new TotalRowDetector(input, workspace, () => indexes);

    function* descriptions(): Generator<string[]> {
      const totals: ColumnTotal[] = [];
      for (const profile of profiles.fields()) {
        const { type, results, total } = profile.finish();
        if (total) totals.push(total);
        yield [profile.name, type, ...results];
      }
      if (totals.length > 0) watch.warnIfTotal(totals);
    }

    const names = uniqueNames(["field", "type", ...functions]);
    const field = options.field[0] ?? header.names[0];
    const results = functions.map((applied, at) => {
      const name = names[at + 2]!;
      // The cells of several fields have no one reading.
      return isVerbatim(applied) && indexes.length !== 1
        ? untypedField(name, header.fieldsAt(indexes))
        : resultField(name, { name, function: applied, field }, input);
    });
    out.header([declaredField("field", "string"), declaredField("type", "string"), ...results], { invented: true });
    const { parts } = profiles;
    return {
      rows(batch) {
        profiles.add(batch);
        watch.see(batch);
      },
      parts: parts && {
        take() {
          const [fields, last] = [parts.take(), watch.take()];
          return fields && { fields, last };
        },
        merge({ fields, last }: { fields: ProfilePart[]; last: LastRow | undefined }, linesBefore) {
          parts.merge(fields, linesBefore);
          watch.merge(last, linesBefore);
        },
      },
      end: () => emitAll(out, descriptions()),
    };
  },
});

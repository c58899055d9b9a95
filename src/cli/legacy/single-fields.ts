// In App::CSVUtils an option names one field, whatever characters the name has, so the legacy names take no lists.
import { forOptions, type Command } from "../../core/table/index.js";

const ONE_FIELD_EACH = ["field", "excludeField", "byField", "byExample", "spec"];
const LIST_MARKS = /[,*?]|\.\.|^\d*-\d*$/;

export function withSingleFields(command: Command): Command {
  const options = { ...command.options };
  const keys = ONE_FIELD_EACH.filter((key) => options[key]?.expand);
  for (const key of keys) options[key] = { ...options[key]!, expand: (name) => [name] };
  if (!command.parallel) return { ...command, options };
  return {
    ...command,
    options,
    // Other threads load the csvu command, which would read such a name as a list.
    parallel: {
      of: (values) =>
        keys.some((key) => (values[key] as readonly string[]).some((name) => LIST_MARKS.test(name)))
          ? undefined
          : forOptions(command.parallel, values),
    },
  };
}

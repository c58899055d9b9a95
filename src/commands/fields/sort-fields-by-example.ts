import { defineCommand, option } from "../../core/table/index.js";
import { writeFields } from "../../engines/fields/write-fields.js";
import { fieldsCalled, orderByGroups } from "../../engines/sorting/index.js";

export default defineCommand({
  name: "sort-fields-by-example",
  summary: "Move the named fields to the front",
  description: "The others follow in file order. Names that the table lacks are passed over.",
  options: {
    field: option.fields({
      short: "f",
      aliases: ["include-field"],
      required: true,
      help: "The next field to put first",
    }),
  },
  examples: [
    {
      title: "Start with the id and the name",
      args: ["-f", "id", "-f", "name"],
      input: ["city,name,age,id", "Oslo,Ines,41,007"],
      output: ["id,name,city,age", "007,Ines,Oslo,41"],
    },
  ],
  start(context) {
    const { options, header } = context;
    const groups = options.field.map((name) => fieldsCalled(header, name));
    return writeFields(context, orderByGroups(header, groups));
  },
});

import { defineCommand, expandFields, option, userRegex, type Header } from "../../core/table/index.js";
import { writeFields } from "../../engines/fields/write-fields.js";
import { fieldsCalled, orderByGroups } from "../../engines/sorting/index.js";

function fieldsMatching(header: Header, spec: string): readonly number[] {
  const [, source, flags] = /^\/(.*)\/([imsu]*)$/s.exec(spec) ?? [];
  if (source === undefined || header.exactly(spec).length > 0) return fieldsCalled(header, spec);
  const pattern = userRegex("--spec", source, flags);
  return header.indexes().filter((index) => pattern.test(header.names[index]!));
}

export default defineCommand({
  name: "sort-fields-by-spec",
  summary: "Order the fields by a list of names and patterns",
  description: "A field goes with the first spec that it matches. The others follow in file order.",
  options: {
    spec: option.fields({
      placeholder: "SPEC",
      expand: (spec, headers) => (spec.startsWith("/") ? [spec] : expandFields(spec, headers)),
      required: true,
      help: "A name, /REGEX/, or /REGEX/i for any case",
    }),
  },
  examples: [
    {
      title: "The name, then the dates, then the rest",
      args: ["--spec", "name", "--spec", "/_date$/"],
      input: ["room,start_date,name,end_date", "4,2024-05-01,Ines,2024-05-03"],
      output: ["name,start_date,end_date,room", "Ines,2024-05-01,2024-05-03,4"],
    },
  ],
  start(context) {
    const { options, header } = context;
    const groups = options.spec.map((spec) => fieldsMatching(header, spec));
    return writeFields(context, orderByGroups(header, groups));
  },
});

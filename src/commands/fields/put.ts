import { memoizedEdit } from "../../core/spill/index.js";
import { Projection, defineCommand, editRows, option, type Edit } from "../../core/table/index.js";
import { EVAL, RowCode, STREAMS_IF_PURE, addedNames, requireAssignment } from "../../engines/expr/index.js";

export default defineCommand({
  name: "put",
  shorthand: { names: ["put"], option: "eval", argument: { name: "CODE", unless: ["eval"] } },
  summary: "Add or change fields with code that assigns",
  description:
    "An assignment to a name that no field has adds that field at the end, in order of first mention, and later " +
    'statements can read it. Write $["unit price"] for a name with spaces. The other cells stay as they are.',
  options: { eval: option.code({ ...EVAL, help: "JavaScript that assigns to $name" }) },
  parallel: STREAMS_IF_PURE,
  examples: [
    {
      title: "Add two fields, the second from the first",
      args: ["$tax = $net * 0.2; $gross = $net + $tax"],
      input: ["code,net", "007,10.50"],
      output: ["code,net,tax,gross", "007,10.50,2.1,12.6"],
    },
  ],
  start({ options, header, input, out, workspace }) {
    const added = addedNames(options.eval, header);
    const code = new RowCode(options.eval, input, { flag: "put", forEffect: true, added });
    requireAssignment(options.eval, "put");
    out.header(code.changedFields());
    const widened =
      added.length > 0 ? new Projection(workspace, [...header.indexes(), ...added.map(() => -1)]) : undefined;
    const { onlyField } = code;
    let edit: Edit = (row) => void code.run(row);
    if (onlyField !== undefined && STREAMS_IF_PURE.of(options)) {
      const targets = [onlyField, ...added.map((_, at) => header.width + at)];
      edit = memoizedEdit(input, workspace, onlyField, targets, edit);
    }
    return editRows(out, edit, widened);
  },
});

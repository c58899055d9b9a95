import { CsvuError, quoted, usageError } from "../../core/diagnostics/index.js";
import { Projection, atMostOneOf, defineCommand, option } from "../../core/table/index.js";
import { RowCode, hashOption, setNewCells, STREAMS_IF_PURE } from "../../engines/expr/index.js";

/** `x=$a*2` is meant as code. As a name it would add an empty field, and nothing would say why. */
function refuseAssignment(text: string): void {
  const [, name, value] = /^\s*\$?([^=]*[^=\s])\s*=\s*([^=\s].*)$/s.exec(text) ?? [];
  if (name === undefined || value === undefined) return;
  const target = /^[\p{L}_][\p{L}\d_]*$/u.test(name) ? `$${name}` : `$_[${JSON.stringify(name)}]`;
  const isCode = /[$("'`]|^-?(0|[1-9]\d*)(\.\d+)?$/.test(value);
  const code = `${target} = ${isCode ? value : JSON.stringify(value)}`;
  throw usageError(
    `-f takes a name, but ${quoted(text)} has a value too`,
    `write csvu put '${code.replaceAll("'", `'\\''`)}'; for an empty field of that very name, add -e '""'`,
  );
}

export default defineCommand({
  name: "add-fields",
  aliases: ["add-field"],
  summary: "Add fields, empty or computed",
  options: {
    field: option.texts({
      short: "f",
      placeholder: "NAME",
      aliases: ["include-field"],
      required: true,
      help: "The new field's name",
    }),
    eval: option.code({ short: "e", help: "Gives the value, or an array of values for several fields" }),
    after: option.field({ help: "Put them after this field instead of last" }),
    before: option.field({ help: "Put them before this field" }),
    at: option.integer({ min: 1, help: "Put them at this position, from 1" }),
    ...hashOption,
  },
  parallel: STREAMS_IF_PURE,
  examples: [
    {
      title: "Compute a total",
      args: ["-f", "total", "-e", "$qty * $price"],
      input: ["item,qty,price", "tea,3,0.10"],
      output: ["item,qty,price,total", "tea,3,0.10,0.3"],
    },
  ],
  check(options) {
    atMostOneOf(options, ["after", "before", "at"]);
    if (options.eval === undefined) options.field.forEach(refuseAssignment);
  },
  start({ options, header, input, out, workspace }) {
    const { field: added, after, before } = options;
    const taken = added.find((name, position) => header.exactly(name).length > 0 || added.indexOf(name) < position);
    if (taken !== undefined) {
      const hint = "choose another name, or change its cells with munge-field";
      throw new CsvuError(`there is a field ${quoted(taken)} already`, { code: "field", file: header.file, hint });
    }
    let at = (options.at ?? header.width + 1) - 1;
    if (after !== undefined) at = header.indexOf(after) + 1;
    if (before !== undefined) at = header.indexOf(before);
    if (at > header.width) throw usageError(`--at ${at + 1} is past the end`, `give at most ${header.width + 1}`);

    const code = options.eval === undefined ? undefined : new RowCode(options.eval, input);
    const widened = new Projection(workspace, header.indexes().toSpliced(at, 0, ...added.map(() => -1)));
    const fields = code?.changedFields() ?? header.fields;
    out.header(fields.toSpliced(at, 0, ...(code?.newFields(added) ?? added.map((name) => ({ name })))));
    return {
      rows(batch) {
        for (const row of batch) {
          const result = code?.run(row);
          const wide = widened.of(row);
          if (code) setNewCells(wide, at, added.length, code, result);
          out.row(wide);
        }
      },
    };
  },
});

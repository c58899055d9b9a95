import { quoted } from "../../core/diagnostics/index.js";
import { defineCommand, exactlyOneOf, option, userRegex } from "../../core/table/index.js";
import type { OptionValues, Table } from "../../core/table/index.js";
import { RowCode, hashOption } from "../../engines/expr/index.js";
import { nothingChosen, selectFields, selectedNames, selectionOptions } from "../../engines/fields/selection.js";
import { CELL_SCHEMAS, schemaTest, type CellTest } from "../../engines/schema/cell-schemas.js";

const ruleOptions = {
  withCode: option.code({ help: "Passes a cell if truthy; $_ is the cell, as text" }),
  withRegex: option.text({ placeholder: "REGEX", help: "Passes a cell in which it finds a match" }),
  withSchema: option.choice(CELL_SCHEMAS, { help: "The kind of cell; an empty one passes unless * follows" }),
};

interface Rule {
  readonly failure: string;
  testOf(index: number): CellTest;
}

function ruleOf({ withCode, withRegex, withSchema }: OptionValues<typeof ruleOptions>, input: Table): Rule {
  if (withSchema !== undefined)
    return { failure: `does not fit ${withSchema}`, testOf: (index) => schemaTest(withSchema, input, index) };
  if (withRegex !== undefined) {
    const pattern = userRegex("--with-regex", withRegex);
    return { failure: `does not match ${String(pattern)}`, testOf: (index) => (row) => pattern.test(row.text(index)) };
  }
  return {
    failure: "fails --with-code",
    testOf(index) {
      // One for each field, so that each counts the rows.
      const code = new RowCode(withCode!, input, { flag: "--with-code", subject: index });
      return (row) => code.passes(row);
    },
  };
}

export default defineCommand({
  name: "check-cell-values",
  summary: "Check each cell by code, a pattern or a kind",
  description:
    "It checks the chosen fields, or all. Numbers are read as elsewhere, so 1.200,50 is a float; NA is not a number, but --missing NA makes it count as empty.",
  options: {
    ...ruleOptions,
    printValidated: option.flag({ help: "Print the cells that pass, one a line" }),
    ...selectionOptions,
    ...hashOption,
  },
  output: "text",
  examples: [
    {
      title: "Print the quantities that are valid, and report the others",
      args: ["-f", "qty", "--with-schema", "posint", "--print-validated"],
      input: ["tool,qty", "saw,3", "awl,0"],
      output: ["3"],
      exit: 1,
    },
  ],
  check(options) {
    if (!options.showSelectedFields) exactlyOneOf(options, ["withCode", "withRegex", "withSchema"]);
  },
  start({ options, header, input, out, fail }) {
    const indexes = selectFields(header, options);
    if (options.showSelectedFields) return { end: () => out.text(selectedNames(header, indexes)) };
    if (indexes.length === 0) throw nothingChosen(header);
    const rule = ruleOf(options, input);
    const fields = indexes.map((index) => ({ index, passes: rule.testOf(index), name: quoted(header.names[index]!) }));
    return {
      rows(batch) {
        for (const row of batch) {
          for (const { index, passes, name } of fields) {
            if (!passes(row)) fail(`${quoted(row.text(index))} in field ${name} ${rule.failure}`, row);
            else if (options.printValidated) out.text(`${row.text(index)}\n`);
          }
        }
      },
    };
  },
});

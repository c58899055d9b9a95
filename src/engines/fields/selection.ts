// The one way to choose several fields: by name, by pattern, or by what to leave out.
import { CsvuError } from "../../core/diagnostics/index.js";
import { option, userRegex, type Header, type OptionValues } from "../../core/table/index.js";

export const selectionOptions = {
  field: option.fields({ short: "f", aliases: ["include-field"], help: "Take this field, in the order given" }),
  fieldPat: option.texts({
    placeholder: "REGEX",
    aliases: ["include-field-pat"],
    help: "Also take the fields that match",
  }),
  includeAllFields: option.flag({ short: "a", help: "Also take all other fields" }),
  excludeField: option.fields({ short: "F", help: "Leave this field out" }),
  excludeFieldPat: option.texts({
    placeholder: "REGEX",
    help: "Leave out the fields that match, unless -f names them",
  }),
  excludeAllFields: option.flag({ short: "A", help: "Leave out all fields that -f does not name" }),
  ignoreUnknownFields: option.flag({ help: "Pass over names that the table lacks" }),
  showSelectedFields: option.flag({ help: "Only print the names of the chosen fields" }),
};

type Selection = OptionValues<typeof selectionOptions>;

function includes(selection: Selection): boolean {
  return selection.field.length > 0 || selection.fieldPat.length > 0 || selection.includeAllFields;
}

/** Whether any option chooses or excludes a field. */
export function hasSelection(selection: Selection): boolean {
  return (
    includes(selection) ||
    selection.excludeField.length > 0 ||
    selection.excludeFieldPat.length > 0 ||
    selection.excludeAllFields
  );
}

/** The chosen fields' indexes. With nothing included, the choice starts from all fields. */
export function selectFields(header: Header, selection: Selection): number[] {
  const named = (names: readonly string[]): number[] =>
    names
      .map((name) => (selection.ignoreUnknownFields ? header.find(name) : header.indexOf(name)))
      .filter((index) => index >= 0);
  const matcher = (flag: string, sources: readonly string[], all: boolean): ((index: number) => boolean) => {
    const patterns = sources.map((source) => userRegex(flag, source));
    return (index) => all || patterns.some((pattern) => pattern.test(header.names[index]!));
  };
  const isIncluded = matcher("--field-pat", selection.fieldPat, selection.includeAllFields || !includes(selection));
  const isExcluded = matcher("--exclude-field-pat", selection.excludeFieldPat, selection.excludeAllFields);
  const chosen = new Set([
    ...named(selection.field),
    ...header.indexes().filter((index) => isIncluded(index) && !isExcluded(index)),
  ]);
  for (const index of named(selection.excludeField)) chosen.delete(index);
  return [...chosen];
}

export function nothingChosen({ file }: Header): CsvuError {
  return new CsvuError("the options choose no field", { code: "field", file, hint: "check the names and patterns" });
}

/** What `--show-selected-fields` prints. */
export function selectedNames(header: Header, indexes: readonly number[]): string {
  return indexes.map((index) => `${header.names[index]}\n`).join("");
}

// The options of `to-html`, and how they are resolved against the header.
import { quoted, usageError } from "../../core/diagnostics/index.js";
import { option, type Header, type OptionValues } from "../../core/table/index.js";
import { COLUMN_TYPES, type ColumnType } from "./column-types.js";
import type { Sort } from "./view.js";

export const htmlOptions = {
  fragment: option.flag({ help: "Print only the table element, to paste into a page of your own" }),
  title: option.text({ help: "The page's title, instead of the input's name" }),
  css: option.file({ help: "A style sheet to put into the page, after the built-in one" }),
  sort: option.field({ placeholder: "FIELD[:desc]", help: "Sort by this field's numbers, dates, times or text" }),
  type: option.texts({
    complete: "field",
    placeholder: "FIELD=TYPE",
    help: `Give a field's type: ${COLUMN_TYPES.join(", ")}`,
  }),
  filter: option.texts({
    complete: "field",
    placeholder: "FIELD=TEXT",
    help: "Show only rows with this text in the field",
  }),
  noFilterRow: option.flag({ help: "Leave out the filter boxes" }),
  rank: option.flag({ help: "Add a first column with each row's rank" }),
  hide: option.fields({ help: "Leave these fields out of the file" }),
};

type HtmlOptions = OptionValues<typeof htmlOptions>;

/** The options, with each field as its index in the input. */
export interface Layout {
  readonly shown: readonly number[];
  readonly sort: Sort | undefined;
  readonly types: ReadonlyMap<number, ColumnType>;
  /** Filters that are shown in one of the page's filter boxes. */
  readonly boxes: ReadonlyMap<number, string>;
  /** Filters that have no box. A reader could not clear them, so rows that do not match are left out of the file. */
  readonly fixedFilters: ReadonlyMap<number, string>;
  readonly ranked: boolean;
}

function parseSort(text: string, header: Header): Sort {
  const suffixed = header.exactly(text).length > 0 ? null : /^(.*):(asc|desc)$/is.exec(text);
  return { column: header.indexOf(suffixed?.[1] ?? text), descending: suffixed?.[2]?.toLowerCase() === "desc" };
}

function perField(key: "type" | "filter", options: HtmlOptions, header: Header): Map<number, string> {
  const values = new Map<number, string>();
  for (const item of options[key]) {
    const signs = [...item.matchAll(/=/g)].map(({ index }) => index);
    // Both the name and the value may hold "=".
    const at = signs.find((sign) => header.find(item.slice(0, sign)) >= 0) ?? signs[0];
    if (at === undefined)
      throw usageError(`--${key} ${quoted(item)} has no "="`, `write ${htmlOptions[key].placeholder}`);
    const index = header.indexOf(item.slice(0, at));
    if (values.has(index))
      throw usageError(`--${key} names ${quoted(header.names[index]!)} twice`, "give one per field");
    values.set(index, item.slice(at + 1));
  }
  return values;
}

function parseType(text: string): ColumnType {
  const type = COLUMN_TYPES.find((known) => known === text);
  if (!type) throw usageError(`--type has no type ${quoted(text)}`, `give one of ${COLUMN_TYPES.join(", ")}`);
  return type;
}

export function resolveLayout(options: HtmlOptions, header: Header): Layout {
  const hidden = new Set(options.hide.map((name) => header.indexOf(name)));
  const shown = header.indexes().filter((index) => !hidden.has(index));
  if (shown.length === 0) throw usageError("--hide leaves no field to show", "hide fewer fields");
  const filters = [...perField("filter", options, header)];
  const hasBox = (index: number): boolean => !options.fragment && !options.noFilterRow && !hidden.has(index);
  return {
    shown,
    sort: options.sort === undefined ? undefined : parseSort(options.sort, header),
    types: new Map([...perField("type", options, header)].map(([index, type]) => [index, parseType(type)])),
    boxes: new Map(filters.filter(([index]) => hasBox(index))),
    fixedFilters: new Map(filters.filter(([index]) => !hasBox(index))),
    ranked: options.rank,
  };
}

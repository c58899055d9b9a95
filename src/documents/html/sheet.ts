// The data that the command passes to the page's script.
import type { Column, View } from "./view.js";

/** A table with up to this many rows is rendered whole. It is also how many rows show without scripts. */
export const MAX_RENDERED_ROWS = 1000;

interface SheetColumn extends Column {
  readonly name: string;
  /** The name, made unique, for the URL. */
  readonly id: string;
  /** Whether it holds numbers, dates or times. */
  readonly numeric: boolean;
}

export interface Sheet {
  readonly columns: readonly SheetColumn[];
  /** A hidden field that the rows are sorted by: keys and no cells. It counts as the column after the last. */
  readonly hiddenSort?: Column | undefined;
  readonly rowCount: number;
  readonly ranked: boolean;
  /** The view that the page opens with. */
  readonly preset: View;
}

export function sortableColumns({ columns, hiddenSort }: Sheet): readonly Column[] {
  return hiddenSort ? [...columns, hiddenSort] : columns;
}

export function rowsLabel(shown: number, total: number): string {
  const all = `${total.toLocaleString("en-US")} ${total === 1 ? "row" : "rows"}`;
  return shown === total ? all : `${shown.toLocaleString("en-US")} of ${all}`;
}

// The limits of a sheet, and the names of its columns.

export const MAX_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;

/** The letters of a column: `A` for 0. */
export function columnName(index: number): string {
  return (index < 26 ? "" : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

/** The column of a reference like `B7`, from 0; -1 if it names none. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0, code; (code = reference.charCodeAt(at) & ~0x20) >= 65 && code <= 90; at++)
    column = column * 26 + code - 64;
  return column - 1;
}

import { Notes, type Place } from "../diagnostics/index.js";
import type { Table } from "../table/index.js";

/** What the readers of a column need of its table. A writer, which has no `Table`, can supply it too. */
export type ColumnOwner = Pick<Table, "name" | "header" | "notes">;

/** Threads do not all make the same inputs' readers, so these give their conclusions as the whole column's. */
class InputNotes extends Notes {
  constructor(
    private readonly real: Notes,
    private readonly conclude: (conclusion: string) => void,
  ) {
    super();
  }

  override note(message: string, place?: Place, kind?: string): void {
    this.real.note(message, place, kind);
  }

  override warn(message: string, place?: Place, kind?: string): void {
    this.real.warn(message, place, kind);
  }

  override decider(): (conclusion: string) => void {
    return this.conclude;
  }
}

/** The owner of the cells that come from one of several inputs, so that notes name that input. */
export function ownerIn(
  file: string | undefined,
  { name, header, notes }: ColumnOwner,
  conclude: (conclusion: string) => void,
): ColumnOwner {
  return {
    name: file ?? name,
    header,
    notes: new InputNotes(notes, (conclusion) => conclude(`${file} ${conclusion}`)),
  };
}

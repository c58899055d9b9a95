// Tables that are written one under the other. Each row is tagged with its table, so that it keeps that table's readings.
import {
  taggedFiles,
  type Batch,
  type Field,
  type Reading,
  type Row,
  type Table,
  type Workspace,
} from "../../core/table/index.js";
import { mergedField, mergedReading } from "../../core/values/index.js";

/**
 * Tags are negative origins. No two stacks share one, since a chain can stack a stack. Those of a run that has ended
 * are used again, so every thread gives an input the same.
 */
function freeTag(): number {
  let lowest = 0;
  for (const tag of taggedFiles.keys()) lowest = Math.min(lowest, tag);
  return lowest - 1;
}

export class Stack {
  private readonly firstTag = freeTag();
  /** How many tables have had rows. A later one may not have its sample yet. */
  private begun = 0;

  constructor(
    private readonly tables: readonly Table[],
    workspace: Workspace,
  ) {
    tables.forEach(({ name }, position) => taggedFiles.set(this.firstTag - position, name));
    workspace.own({ dispose: () => tables.forEach((_, position) => taggedFiles.delete(this.firstTag - position)) });
  }

  /** A row that is edited in place, or that an earlier step stacked, keeps the origin that it has. */
  tag(row: Row, position: number): Row {
    if (Number.isNaN(row.origin)) row.setPlace(row.line, this.firstTag - position);
    if (position >= this.begun) this.begun = position + 1;
    return row;
  }

  tagAll(batch: Batch, position: number): void {
    for (let at = 0; at < batch.length; at++) this.tag(batch.at(at), position);
  }

  /** `parts` has the tables' own fields, by the position of the table. */
  field(name: string, parts: ReadonlyMap<number, Field>): Field {
    const present = [...parts.values()];
    const merged = mergedField(name, present);
    const areSampled = [...parts.keys()].every((position) => !this.tables[position]!.isPending);
    if (present.length <= 1 && areSampled) return merged;
    return {
      ...merged,
      reading: () => {
        const reading = merged.reading!();
        const { decimalMark, kind } = reading;
        const hasOneMark = decimalMark && present.every((part) => part.reading!().decimalMark === decimalMark);
        const isAlike = (kind === "text" || (kind === "number" && hasOneMark)) && !reading.hasBothMarks;
        if (isAlike && areSampled) return reading;
        return { ...reading, decimalMark: undefined, dateOrder: undefined, ofRow: this.readingByRow(parts) };
      },
    };
  }

  private readingByRow(parts: ReadonlyMap<number, Field>): (row?: Row) => Partial<Reading> {
    const passedOn = this.tables.findIndex((table) => table.isStdin);
    let untagged = { tables: -1, reading: {} as Partial<Reading> };
    return (row) => {
      const origin = row?.origin ?? NaN;
      const own = this.firstTag - origin;
      const isForeign = own < 0 || own >= this.tables.length;
      const reading = parts.get(origin >= 0 ? Math.max(passedOn, 0) : isForeign ? passedOn : own)?.reading!();
      if (reading) return reading.ofRow?.(row) ?? reading;
      if (untagged.tables !== this.begun) {
        const readings = [...parts.values()].map((part) => part.reading!());
        untagged = { tables: this.begun, reading: mergedReading(readings) };
      }
      return untagged.reading;
    };
  }
}

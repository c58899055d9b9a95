import type { Context } from "../../core/table/index.js";
import type { ComparedField, ComparedFields } from "./compared-fields.js";

/** Counts what a `ChangeWriter` would list. */
export class ChangeCounter {
  private readonly rows = { added: 0, removed: 0, changed: 0 };
  private readonly cells = new Map<ComparedField, number>();
  private isRowChanged = false;

  constructor(
    private readonly context: Context<unknown>,
    private readonly fields: ComparedFields,
  ) {}

  begin(): void {
    this.context.out.header(["op", "field", "count"], { invented: true });
  }

  changed(field: ComparedField): void {
    this.cells.set(field, (this.cells.get(field) ?? 0) + 1);
    this.isRowChanged = true;
  }

  /** After the last `changed` of a row that both tables have. */
  endRow(): void {
    if (this.isRowChanged) this.rows.changed++;
    this.isRowChanged = false;
  }

  removed(): void {
    this.rows.removed++;
  }

  added(): void {
    this.rows.added++;
  }

  end(): void {
    const { removed, compared } = this.fields;
    const added = compared.filter(({ inOld }) => inOld < 0);
    const { out } = this.context;
    if ([removed.length, added.length, ...Object.values(this.rows)].some((count) => count > 0)) this.context.fail();
    for (const [op, count] of Object.entries(this.rows)) out.row([op, null, String(count)]);
    for (const field of compared)
      if (this.cells.has(field)) out.row(["changed", field.name, String(this.cells.get(field))]);
    for (const name of removed) out.row(["field-removed", name, null]);
    for (const { name } of added) out.row(["field-added", name, null]);
  }
}

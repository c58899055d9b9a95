import { Projection, type Context, type Row } from "../../core/table/index.js";
import type { ComparedField, ComparedFields } from "./compared-fields.js";
import { OP, changeLayout, changeNames, type ChangeLayout, type Op } from "./format.js";

/** Writes the lines of a diff. Any line means that the tables differ. */
export class ChangeWriter {
  private readonly layout: ChangeLayout;
  private readonly fromOld: Projection;
  private readonly fromNew: Projection;
  private differs = false;

  constructor(
    private readonly context: Context<unknown>,
    private readonly fields: ComparedFields,
  ) {
    const lineOf = (key: readonly number[]): Projection => new Projection(context.workspace, [-1, ...key, -1, -1, -1]);
    this.layout = changeLayout(fields.keyNames.length);
    this.fromOld = lineOf(fields.oldKey);
    this.fromNew = lineOf(fields.newKey);
  }

  /** The header, and the fields that were removed and added. */
  begin(): void {
    const { keyNames, removed, compared } = this.fields;
    const fieldLine = (op: Op, name: string): void => this.write([op, ...keyNames.map(() => null), name, null, null]);
    this.context.out.header(changeNames(keyNames), { invented: true });
    for (const name of removed) fieldLine("field-removed", name);
    for (const { name, inOld } of compared) if (inOld < 0) fieldLine("field-added", name);
  }

  changed(field: ComparedField, before: Row, after: Row): void {
    this.line("changed", field, before, after);
  }

  removed(row: Row): void {
    const filled = this.fields.compared.filter(({ inOld }) => inOld >= 0 && !row.isEmpty(inOld));
    for (const field of filled) this.line("removed", field, row, undefined);
    if (filled.length === 0) this.line("removed", undefined, row, undefined);
  }

  added(row: Row): void {
    const filled = this.fields.compared.filter(({ inNew }) => !row.isEmpty(inNew));
    for (const field of filled) this.line("added", field, undefined, row);
    if (filled.length === 0) this.line("added", undefined, undefined, row);
  }

  private line(op: Op, field: ComparedField | undefined, before: Row | undefined, after: Row | undefined): void {
    const { layout } = this;
    const line = before ? this.fromOld.of(before) : this.fromNew.of(after!);
    line.set(OP, op);
    if (field) {
      line.set(layout.field, field.name);
      if (before && field.inOld >= 0) line.point(layout.old, before.start(field.inOld), before.end(field.inOld));
      if (after) line.point(layout.new, after.start(field.inNew), after.end(field.inNew));
    }
    this.write(line);
  }

  private write(line: Row | readonly (string | null)[]): void {
    if (!this.differs) this.context.fail();
    this.differs = true;
    this.context.out.row(line);
  }
}

import { Projection, type Context, type Handler } from "../../core/table/index.js";

/** The handler of a command that writes only these fields of its input, in this order. */
export function writeFields({ header, out, workspace }: Context<unknown>, indexes: readonly number[]): Handler {
  const chosen = new Projection(workspace, indexes);
  out.header(header.fieldsAt(indexes));
  return { rows: (batch) => out.rows(batch, chosen) };
}

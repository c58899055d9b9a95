// Lets a legacy wrapper intercept what a command writes.
import { rowByRow, type Context, type OptionValues, type Options, type Output } from "../../core/table/index.js";

export type AnyContext = Context<OptionValues<Options>>;

/** The same context, with parts of its output replaced. */
export function redirected(context: AnyContext, changes: Partial<Omit<Output, "full">>): AnyContext {
  const { out } = context;
  return {
    ...context,
    out: {
      header: (names, settings) => out.header(names, settings),
      row: (row) => out.row(row),
      rows: (batch, chosen) => rowByRow({ row: changes.row ?? ((row) => out.row(row)) }, batch, chosen),
      text: (content) => out.text(content),
      drain: () => out.drain(),
      get full() {
        return out.full;
      },
      path: out.path,
      format: out.format,
      terminal: out.terminal,
      ...changes,
    },
  };
}

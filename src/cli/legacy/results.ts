// Wrappers that give App::CSVUtils' result where it differs a little from csvu's.
import { quoted } from "../../core/diagnostics/index.js";
import {
  Header,
  Projection,
  asField,
  renamedField,
  type Command,
  type Field,
  type Row,
} from "../../core/table/index.js";
import { fillLegacyTemplate } from "../../documents/templates/legacy-fill.js";
import { escapeVcard, writeCards } from "../../support/notations/vcard/index.js";
import { redirected } from "./redirect.js";

export function silent({ start }: Command): Partial<Command> {
  return { start: (context) => start(redirected(context, { text() {} })) };
}

export function withRowHeader({ start }: Command): Partial<Command> {
  return {
    start(context) {
      const header = (fields: readonly (string | Field)[]): void => {
        const { names } = new Header(fields);
        context.out.header(names.map((_, index) => `row${index + 1}`));
        if (context.input.hasHeader) context.out.row(names);
      };
      return start(redirected(context, { header }));
    },
  };
}

export function numberedFromZero({ start }: Command): Partial<Command> {
  return {
    start: (context) =>
      start(
        redirected(context, {
          header: (fields, settings) =>
            context.out.header(
              fields.map((field, index) => renamedField(asField(field), `field${index}`)),
              settings,
            ),
        }),
      ),
  };
}

export function withoutNewFields({ start }: Command): Partial<Command> {
  return {
    start(context) {
      const { header, input, out, notes, workspace } = context;
      const ownFields = new Projection(workspace, header.indexes());
      return start(
        redirected(context, {
          header(fields) {
            const { names, fields: filled } = new Header(fields);
            for (const name of names.slice(header.width))
              notes.warn(`there is no field ${quoted(name)} to fill; csvu lookup-fields would add it`, {
                file: input.name,
              });
            out.header(filled.slice(0, header.width));
          },
          row: (row) => out.row(ownFields.of(row as Row)),
        }),
      );
    },
  };
}

/** Replaces all of the command's behaviour, so that no other syntax, option or escaping can reach an old template. */
export function plainTemplate(): Partial<Command> {
  return {
    description: "Each [[NAME]] becomes that field's cell, as it is. TEMPLATE comes after INPUT.",
    args: [{ name: "TEMPLATE", complete: "file" }],
    options: {},
    output: "text",
    writes: { textKinds: ["text"] },
    check() {},
    start: (context) => fillLegacyTemplate(context, context.args[0]!, (name) => `[[UNDEFINED:${name}]]`),
  };
}

export function legacyCards(): Partial<Command> {
  return {
    description: "The cards have LF line ends, and the whole name in N.",
    start: (context) =>
      writeCards(context as Parameters<typeof writeCards>[0], ({ name, email, cell }) =>
        [
          "BEGIN:VCARD\nVERSION:3.0\n",
          `N:${escapeVcard(name)}\n`,
          email && `EMAIL;type=INTERNET;type=WORK;pref:${escapeVcard(email)}\n`,
          cell && `TEL;type=CELL:${escapeVcard(cell)}\n`,
          "END:VCARD\n\n",
        ].join(""),
      ),
  };
}

import { errorAt, quoted } from "../../../core/diagnostics/index.js";
import { JsonForm, bytes } from "../../../core/kernel/index.js";
import { Projection, type Row, type Workspace } from "../../../core/table/index.js";
import { descendants, type Member } from "./members.js";

const STRING_OR_SPACE = /("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g;

/** JSON text without its spaces. Parsing only checks it, so that numbers keep their digits. */
export function compactJson(text: string): string | undefined {
  try {
    JSON.parse(text);
  } catch {
    return undefined;
  }
  return text.replace(STRING_OR_SPACE, "$1");
}

/** A cell that holds an array or `{}`. */
function embeddedJson(row: Row, index: number): string | undefined {
  const first = bytes[row.start(index)];
  if (row.isEmpty(index) || (first !== 0x5b && first !== 0x7b)) return undefined;
  const text = row.text(index);
  return first === 0x5b || text === "{}" ? compactJson(text) : undefined;
}

function fieldsOf(members: readonly Member[]): number[] {
  return members.flatMap(({ index }) => index ?? []);
}

/** What `--nest` decides for each row: which cells are arrays, and whether `a` or `a.b` has the value. */
export class Nesting {
  /** By field, for the last row. An empty cell that is replaced by the members below it has none. */
  readonly forms: (number | undefined)[];
  /** Whether the last row's forms differ from those before it. */
  changed = false;
  private readonly fields: readonly { readonly index: number; readonly below: readonly number[] }[];
  private readonly copy: Projection;

  constructor(
    root: Member,
    private readonly keys: readonly string[],
    private readonly columnForms: readonly number[],
    workspace: Workspace,
  ) {
    this.forms = [...columnForms];
    this.fields = descendants(root).flatMap((member) =>
      member.index === undefined ? [] : { index: member.index, below: fieldsOf(descendants(member)) },
    );
    this.copy = new Projection(workspace, [...keys.keys()]);
  }

  /** Returns the row to write, which lasts until the next call. */
  prepare(given: Row): Row {
    const row = this.copy.of(given);
    this.changed = false;
    for (const { index, below } of this.fields) {
      const json = embeddedJson(given, index);
      if (json !== undefined) row.set(index, json);
      const isReplaced = below.length > 0 && this.isReplaced(given, index, below);
      const form = isReplaced ? undefined : json === undefined ? this.columnForms[index] : JsonForm.raw;
      this.changed ||= form !== this.forms[index];
      this.forms[index] = form;
    }
    return row;
  }

  private isReplaced(row: Row, index: number, below: readonly number[]): boolean {
    const filled = below.find((field) => !row.isEmpty(field));
    if (filled === undefined) return false;
    if (row.isEmpty(index)) return true;
    throw errorAt(row, `${quoted(this.keys[index]!)} cannot both have a value and hold ${quoted(this.keys[filled]!)}`, {
      hint: "rename one of the fields, or leave out --nest",
    });
  }
}

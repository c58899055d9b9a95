// `--schema`: checks the tables of a run on their way out, and keeps the failures for the commit.
import { counted, placePrefix, quoted, type Place } from "../core/diagnostics/index.js";
import type { StartCheck, TableCheck } from "../core/table/index.js";
import type { StartTable } from "../io/formats/contract.js";
import { refusal } from "./refusal.js";
import type { SampledTable } from "./sampled-table.js";

const FAILURES_SHOWN = 100;

function describe(field: string, rule: string, value: string): string {
  if (rule === "missing-header") return "the result has no header";
  if (rule === "missing-field") return `the result lacks the field ${quoted(field)}`;
  if (rule === "misplaced-field") return `the field ${quoted(field)} is not where the schema has it`;
  if (rule === "extra-field") return `the schema lacks the field ${quoted(field)}`;
  return `${quoted(value)} in ${quoted(field)} breaks the rule ${rule}`;
}

export class ResultSchema {
  private readonly shown: string[] = [];
  private failures = 0;
  private hasTable = false;

  constructor(
    private readonly path: string,
    private readonly startCheck: StartCheck,
  ) {}

  /** Checks the rows that a writer gets. */
  checking(start: StartTable, name: string | undefined): StartTable {
    return (names, withHeader, fields) => {
      const [check, writer] = [this.start(names, name), start(names, withHeader, fields)];
      return {
        row(row) {
          check.row(row);
          writer.row(row);
        },
        end() {
          check.end();
          return writer.end?.();
        },
      };
    };
  }

  /** Checks the rows that a command reads. The function that it gives checks those that the command left unread. */
  watch(table: SampledTable): () => Promise<void> {
    const check = this.start(table.header.names, table.name);
    table.onBatch = (batch) => {
      for (const row of batch) check.row(row);
    };
    return async () => {
      while (await table.next());
      check.end();
    };
  }

  /** If the run `needsTable` and gave none, its result lacks every field. */
  assertPassed(needsTable: boolean, name: string | undefined): void {
    if (needsTable && !this.hasTable) this.start([], name).end();
    const { failures, shown, path } = this;
    if (failures === 0) return;
    const cut = failures > shown.length ? `; the first ${shown.length} are shown, and csvu validate lists all` : "";
    const summary = `the result has ${counted(failures, "failure")} against ${path}, so nothing was written${cut}`;
    throw refusal([...shown, summary], "value");
  }

  private start(names: readonly string[], name: string | undefined): TableCheck {
    this.hasTable = true;
    /** The number of the row that is being checked, unless that is the header or a row that was held. */
    let number = 0;
    const check = this.startCheck(names, ({ file, line }: Place, field, rule, value) => {
      if (++this.failures > FAILURES_SHOWN) return;
      const isRead = line && !rule.endsWith("-field");
      const where = !line && number > 0 ? ` in row ${number} of the result` : "";
      const place = isRead ? { file: file || name, line } : { file: name };
      this.shown.push(placePrefix(place) + describe(field, rule, value) + where);
    });
    return {
      row(row) {
        number++;
        check.row(row);
      },
      end() {
        number = 0;
        check.end();
      },
    };
  }
}

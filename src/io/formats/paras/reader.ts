// Reads paragraphs of `name: value` lines, with a row for each paragraph.
import { quoted } from "../../../core/diagnostics/index.js";
import type { RowSource } from "../../../core/table/index.js";
import { parseLine } from "../../../support/notations/paras.js";
import type { ReadSetup } from "../contract.js";
import { RecordSize, parseError } from "../records/errors.js";
import { KeyedFields } from "../records/keyed.js";
import { parseLines, type Emit, type LineParser } from "../records/parse.js";
import { bufferedTable } from "../records/tables.js";

function paragraphs(setup: ReadSetup, fields: KeyedFields, emit: Emit): LineParser {
  const recordSize = new RecordSize(setup);
  let start = 0;
  /** The line that the next may continue. */
  let held: { text: string; line: number; isComment: boolean } | undefined;
  const endLine = (): void => {
    if (!held || held.isComment) return;
    const { text, line } = held;
    if (text.trim() === "") return endParagraph();
    const pair = parseLine(text);
    const hint = "write name: value, or start with a space to continue a line";
    if (!pair) throw parseError(setup, line, `${quoted(text)} has no colon`, hint);
    fields.set(pair[0], pair[1], line);
    start ||= line;
  };
  const endParagraph = (): void => {
    if (start > 0) emit(fields.take(), start);
    start = 0;
    recordSize.reset();
  };
  return {
    line(text, line) {
      if (held && text.length > 1 && text.startsWith(" ")) {
        if (held.isComment) return;
        held.text += text.slice(1);
      } else {
        endLine();
        held = text === "" || text === " " ? undefined : { text, line, isComment: false };
      }
      if (held) recordSize.add(text, line);
      else endParagraph();
    },
    comment(text, line) {
      endLine();
      held = { text, line, isComment: true };
    },
    end() {
      endLine();
      endParagraph();
    },
  };
}

export function openParas(setup: ReadSetup): Promise<RowSource> {
  const repeated = "repeats in a paragraph and became another field; only an empty line ends a row";
  const fields = new KeyedFields(setup, repeated);
  const records = parseLines(setup, (emit) => paragraphs(setup, fields, emit));
  return bufferedTable(setup, records, () => fields.names);
}

// Rewrites an edited file that would be misread, so that it depends less on detection. If that fails, the edit stops.
import { CsvuError } from "../../core/diagnostics/index.js";
import { RowMaker, resolveOptions } from "../../core/table/index.js";
import { yieldToEventLoop, shouldYield } from "../cleanup.js";
import { CellEncoder } from "../formats/csv/cell-encoder.js";
import type { Dialect } from "../formats/csv/dialect.js";
import type { CsvSetup } from "../formats/csv/layout.js";
import { CsvReader } from "../formats/csv/reader.js";
import { writeOptions, type ReadOptions } from "../options.js";
import type { ByteSink } from "../output/byte-sink.js";
import { OutBuffer } from "../output/out-buffer.js";
import { Original } from "./original.js";
import { PatchedCopy } from "./patched-copy.js";
import { asWritten, findMisreading, type Draft, type Misreading } from "./read-back.js";
import { RecordEditor } from "./record-editor.js";
import { InPlaceWriter, type Gap } from "./writer.js";

interface Spelling {
  readonly dialect: Dialect;
  /** A blank line stands between the titles and the header. */
  readonly blankLine: boolean;
  /** Every cell that could mislead detection has quotes, and no row is short. */
  readonly cautious: boolean;
}

/** The next spelling to try, from the smallest change to the largest. */
function nextSpelling(last: Spelling, { found }: Misreading, draft: Draft, options: ReadOptions): Spelling | undefined {
  const { dialect } = last;
  const quote = options.inputQuoteChar ?? '"';
  const standard = { ...dialect, quote, escape: options.inputEscapeChar ? dialect.escape : quote };
  if (standard.escape !== dialect.escape && found?.dialect.escape !== dialect.escape)
    return { ...last, dialect: standard };
  const missesTitles = (found?.skippedLines ?? 0) < draft.skippedLines && options.skipLines === undefined;
  if (missesTitles && draft.width > 1 && !options.noInputHeader && !last.blankLine) return { ...last, blankLine: true };
  if (last.cautious) return undefined;
  // A table of one field shows its separator only in the rows of bare separators that are kept among its lines.
  const separator = draft.width === 1 && found ? found.dialect.separator : dialect.separator;
  return {
    ...last,
    dialect: { ...standard, separator, padded: found?.dialect.padded && dialect.padded },
    cautious: true,
  };
}

async function rewrite(setup: CsvSetup, draft: Draft, spelling: Spelling, sink: ByteSink): Promise<void> {
  const known = asWritten(setup, draft);
  const { name, options, notes, workspace } = known;
  const original = workspace.own(new Original(draft.path, name));
  await original.decode(options, notes);
  const gaps: Gap[] = [];
  const reader = await CsvReader.open(original, known, (offset, end, rowsAbove) => {
    gaps.push({ offset, end, rowsAbove });
  });
  const { layout } = reader;
  const { names } = layout.header;
  const { dialect: target, blankLine, cautious } = spelling;
  const write = resolveOptions(writeOptions, {});
  const encoder = await CellEncoder.for(target, write);
  const editor = new RecordEditor(original, reader, names, encoder, options, write, cautious);
  const buffer = workspace.own(new OutBuffer(sink));
  const copy = new PatchedCopy(original, buffer, layout.lineEnd);
  const writer = new InPlaceWriter({
    original,
    layout,
    gaps,
    copy,
    editor,
    target,
    lineEnd: undefined,
    reorders: false,
  });
  const hasHeader = layout.hasHeader && names.length > 0;
  writer.begin(
    hasHeader ? new RowMaker(workspace, names.length).make(names, 0, layout.tableOffset) : undefined,
    blankLine,
  );
  for (let batch; (batch = await reader.next());) {
    for (const row of batch) writer.row(row);
    if (buffer.full) await buffer.flush();
    if (shouldYield()) await yieldToEventLoop();
  }
  writer.finish();
  await buffer.flush();
  await sink.commit();
  original.dispose();
}

/** The hint names an option only after checking that the draft reads correctly with it. */
async function misreadError(setup: CsvSetup, draft: Draft): Promise<CsvuError> {
  const encoding = draft.encoding.codec.name;
  const remedies: [string, Partial<ReadOptions>][] = [
    [`--skip-lines ${draft.skippedLines}`, { skipLines: draft.skippedLines }],
    draft.head?.hasHeader ? ["--header", { inputHeader: true }] : ["--no-header", { noInputHeader: true }],
    [`--encoding ${encoding}`, { encoding }],
  ];
  let hint = "write the table to a new file with -o";
  for (const [flag, option] of remedies) {
    if (await findMisreading({ ...setup, options: { ...setup.options, ...option } }, draft)) continue;
    hint += `, or give ${flag} now and whenever the file is read`;
    break;
  }
  const message = "the file is unchanged, because after this edit it would be read as another table";
  return new CsvuError(message, { code: "conflict", file: setup.name, hint });
}

function describeChanges({ dialect, blankLine, cautious }: Spelling, draft: Draft): string {
  const changes = [
    dialect.escape !== draft.dialect.escape && "quotes in cells are now doubled",
    blankLine && "a blank line now follows the titles",
    cautious && "some cells got quotes or separators",
  ];
  return `${changes.filter(Boolean).join(" and ")}, so that the file still reads as the same table`;
}

/** `stage` starts the new file at `path` afresh. When this returns, that file reads as the draft's table. */
export async function respell(
  setup: CsvSetup,
  draft: Draft,
  first: Misreading,
  path: string,
  stage: () => Promise<ByteSink>,
): Promise<void> {
  let spelling: Spelling | undefined = { dialect: draft.dialect, blankLine: false, cautious: false };
  for (let fault: Misreading | undefined = first; fault;) {
    spelling = nextSpelling(spelling, fault, draft, setup.options);
    if (!spelling) throw await misreadError(setup, draft);
    try {
      await rewrite(setup, draft, spelling, await stage());
    } catch (error) {
      throw error instanceof CsvuError && error.code !== "io" ? await misreadError(setup, draft) : error;
    }
    const skippedLines = draft.skippedLines + (spelling.blankLine ? 1 : 0);
    fault = await findMisreading(setup, { ...draft, path, dialect: spelling.dialect, skippedLines });
  }
  setup.notes.note(describeChanges(spelling, draft), { file: setup.name });
}

// One pass of a plan's steps over their inputs: opens the destination, runs the steps, and commits or undoes the result.
import { Notes, placePrefix, usageError, type Place } from "../core/diagnostics/index.js";
import { Workspace } from "../core/table/index.js";
import type { Database, Handler, JournalSink, LogFile, Progress } from "../core/table/index.js";
import { missingTexts } from "../core/values/index.js";
import { onInterrupt } from "../io/cleanup.js";
import { formatFor } from "../io/formats/registry.js";
import type { Host } from "../io/host.js";
import type { EditSet } from "../io/in-place/edit-set.js";
import type { FileEdit } from "../io/in-place/file-edit.js";
import type { LockSet } from "../io/in-place/lock-set.js";
import { formatForEdit } from "../io/input/content.js";
import { fileOf, inputName } from "../io/input/open-source.js";
import { ReaderGone } from "../io/output/byte-sink.js";
import { outputFormat, type Destination, type DestinationSetup } from "../io/output/destination.js";
import { FileSet } from "../io/output/file-set.js";
import { openStdout } from "../io/output/open-sink.js";
import { TerminalSink } from "../io/output/terminal-sink.js";
import { Transaction, type FileChange } from "../io/output/transaction.js";
import type { Preview } from "../io/preview/preview.js";
import { runChain } from "./chain.js";
import type { Conditions } from "./conditions.js";
import { NOT_IN_PLACE } from "./conflicts.js";
import { inputTest } from "./input-files.js";
import { Inputs } from "./inputs.js";
import { checkJournaled } from "./journal.js";
import type { Link } from "./link.js";
import { openDestination } from "./open-destination.js";
import { FinalOutput, writesHeader, type StepOutput } from "./outputs.js";
import { hasConditions, type Plan, type Step } from "./plan.js";
import type { SampledTable } from "./sampled-table.js";
import { readRequests, type RunServices } from "./step.js";
import type { RangeSelector } from "./threads/pipeline.js";

export interface RunResult {
  /** 1 if the answer is no. */
  status: 0 | 1;
  /** Whether an edit in place changed a file. */
  changed: boolean;
}

/** Gets each note, warning and reason for a "no", with the name of the command that it belongs to. */
export type Report = (command: string, line: string) => void;

/** The edits of several files share these when either all of them must be made or none. */
export interface JointEdit {
  readonly transaction: Transaction;
  readonly locks: LockSet;
}

export class Pass implements RunServices {
  readonly workspace: Workspace;
  /** The notes of the run as a whole go under the name of its first step. */
  readonly notes: Notes;
  readonly inputs: Inputs;
  readonly files: FileSet;
  readonly inPlace: boolean;
  readonly threads: number | undefined;
  private readonly setup: DestinationSetup;
  private readonly transaction: Transaction;
  private destination: Destination | undefined;
  /** The file that `-o` names, unless that is a device or the clipboard. */
  private outputFile: FileChange | undefined;
  private output: FinalOutput | undefined;
  private edit: FileEdit | undefined;
  private editedName: string | undefined;
  /** The in-place changes of a command that opens its tables by name, as `sql` does. */
  private edits: EditSet | undefined;
  private conditions: Conditions | undefined;
  /** The number of rows that the commands report as touched. It is undefined if none of them reports it. */
  private reportedRows: number | undefined;
  private closingText = "";
  private readonly handlers: Handler[] = [];
  private readonly finalActions: (() => Promise<void>)[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly host: Host,
    private readonly report: Report,
    private readonly result: RunResult,
    private readonly selectRanges: RangeSelector | undefined,
    private readonly preview: Preview | undefined,
    private readonly joint?: JointEdit,
  ) {
    this.transaction = joint?.transaction ?? new Transaction(preview);
    const { write, read, run, steps } = plan;
    const first = steps[0]!.inputs[0];
    this.notes = new Notes(steps[0]!.command.name);
    this.workspace = new Workspace(run.memory, host.sharedBudget);
    this.inputs = new Inputs(read, host, this.workspace, this.notes);
    this.inPlace = write.inplace;
    this.threads = run.threads;
    const { decimalMark, dateOrder } = read;
    this.setup = {
      options: write,
      inputName: first && inputName(first),
      sheetForOutput: () => this.inputs.sheetForOutput(),
      notes: this.notes.of(steps.at(-1)!.command.name),
      workspace: this.workspace,
      typedHeader: read.typedHeader,
      nullText: read.null,
      isWorker: host.isWorker,
      spelling: { decimalMark, dateOrder, isOrderGiven: dateOrder !== undefined, missing: missingTexts(read.missing) },
      listsFiles: () => this.files.isUsed,
      isInput: inputTest(plan),
    };
    this.files = new FileSet(this.setup, host.blocking, () => writesHeader(write, this.output!.inputHasHeader));
  }

  get keepsSpellings(): boolean {
    const { write, steps } = this.plan;
    if (steps.at(-1)!.output === "text") return true;
    return ["csv", "tsv"].includes(outputFormat(write, write.outputFilename)) && !write.typed;
  }

  fail(step: Step, reason: string | undefined, place: Place): void {
    this.result.status = 1;
    if (reason !== undefined && !this.plan.run.quiet) this.report(step.command.name, placePrefix(place) + reason);
  }

  started(step: Step, handler: Handler): void {
    this.handlers[this.plan.steps.indexOf(step)] = handler;
  }

  touched(rows: number): void {
    this.reportedRows = (this.reportedRows ?? 0) + rows;
  }

  checkInput(step: Step, input: SampledTable): (() => Promise<void>) | undefined {
    return step.output === "text" ? this.conditions?.watch(input) : undefined;
  }

  async startProgress(total: number, unit: string): Promise<Progress> {
    const bar = this.plan.run.quiet ? undefined : await this.host.startProgress?.(total, unit);
    if (!bar) return { advance() {}, end() {} };
    this.atEnd(() => bar.end());
    return bar;
  }

  async openDatabase(step: Step, previous: Link | undefined, out: StepOutput): Promise<Database> {
    const inputs = this.inputs.of(step.command.name);
    return (await import("./database.js")).openDatabase({
      given: step.inputs,
      workspace: this.workspace,
      inputs,
      previous: previous && (async () => inputs.passedOn(await previous.source(), false)),
      edits: previous ? undefined : this.edits,
      tellsNull: this.plan.read.null !== undefined,
      onOpen: (table) => void (out.inputHasHeader &&= table.hasHeader),
    });
  }

  printAfter(text: string): void {
    this.closingText += text;
  }

  atEnd(undo: () => void): void {
    const forget = onInterrupt(undo);
    this.workspace.own({
      dispose() {
        undo();
        forget();
      },
    });
  }

  get isDryRun(): boolean {
    return this.transaction.isDryRun;
  }

  afterCommit(action: () => Promise<void>): void {
    if (!this.isDryRun) this.finalActions.push(action);
  }

  async openLog(path: string): Promise<LogFile> {
    return (await import("../io/output/log-file.js")).openLogFile(path, this.workspace, this.isDryRun);
  }

  openJournal(path: string): Promise<JournalSink> {
    checkJournaled(this.plan);
    return this.edit!.openJournal(path);
  }

  /** `edited` is the file to change in place, if any. In a joint edit, the caller commits and calls `close`. */
  async execute(edited: string | undefined): Promise<void> {
    try {
      if (hasConditions(this.plan))
        this.conditions = await (await import("./conditions.js")).Conditions.load(this.plan.write, this.host, this);
      const first = edited === undefined ? await this.openDestination() : await this.openForEdit(edited);
      const hasResult = await this.runSteps(first);
      await this.host.beforeCommit?.();
      if (hasResult) await this.commitResult();
      else await this.commit();
      for (const action of this.finalActions) await action();
    } catch (error) {
      // Tables are changed before the first row of a result is written, so a closed pipe does not cancel the changes.
      if (error instanceof ReaderGone) return await this.commit();
      // A change by another program would also explain any fault that was found in the file.
      this.transaction.assertUnchanged();
      throw error;
    } finally {
      await this.files.abort();
      if (!this.joint) this.close();
      await this.inputs.close();
      this.workspace.dispose();
    }
    if (!this.joint) this.reportNotes();
  }

  close(): void {
    this.destination?.abort();
    this.edit?.close();
    this.edits?.close();
  }

  reportNotes(): void {
    if (!this.plan.run.quiet) for (const [command, line] of this.notes.entries()) this.report(command!, line);
  }

  /** In a chain, steps may touch the same row or undo each other, so there the files are compared. */
  private touchedRows(): number {
    const { reportedRows, plan } = this;
    const edit = this.edit ?? this.edits;
    if (edit) return this.edit && plan.steps.length > 1 ? edit.touched : (reportedRows ?? edit.touched);
    if (reportedRows !== undefined || !this.handlers[0]) return reportedRows ?? 0;
    throw usageError("--expect counts the rows of an edit", "add --inplace, or use set, delete, append or upsert");
  }

  /** Files are finished before the commit. A stream cannot be undone and may list those files, so it ends after. */
  private async commitResult(): Promise<void> {
    const { transaction, files, outputFile } = this;
    const destination = this.destination!;
    const isStream = !outputFile && !this.edit;
    // If the device that `-o` names cannot take the bytes, that must show before the files appear.
    if (isStream && files.isUsed && this.output!.path !== undefined) await destination.buffer.flush();
    await files.addTo(transaction);
    if (!isStream) await destination.commit();
    if (outputFile) transaction.add(outputFile);
    await this.commit();
    if (isStream) await destination.commit();
    const { path } = this.output!;
    if (isStream && path !== undefined) await this.preview?.line(path);
    this.inputs.warnOfUnusedSheet();
    if (this.closingText !== "" && !this.preview) await this.printClosingText();
  }

  private async commit(): Promise<void> {
    const name = this.editedName ?? (this.edits ? undefined : this.setup.inputName);
    this.conditions?.assertMet({ name, touchedRows: () => this.touchedRows(), needsTable: !this.edits });
    if (!this.joint) await this.transaction.commit();
    this.result.changed ||= (this.edit ?? this.edits)?.changed ?? false;
    if (this.preview && this.inPlace) this.notes.note("this is a dry run, so nothing was written");
  }

  private async printClosingText(): Promise<void> {
    const sink = openStdout(this.host);
    await (sink.isTerminal ? new TerminalSink(sink) : sink).write(Buffer.from(this.closingText));
    await sink.commit();
  }

  private async openDestination(): Promise<undefined> {
    const { plan, host, inputs, files, notes } = this;
    const setup = { ...this.setup, checking: this.conditions?.checking };
    if (this.inPlace)
      this.edits = new (await import("../io/in-place/edit-set.js")).EditSet(setup, host.blocking, this.transaction);
    const { destination, change } = await openDestination({ plan, host, inputs, files, notes, setup });
    this.destination = destination;
    this.outputFile = change;
  }

  private async openForEdit(path: string): Promise<SampledTable> {
    const { write, steps } = this.plan;
    const named = this.inputs.setup(path, true, readRequests(steps[0]!, path, this));
    const format = named.options.from ?? (await formatForEdit(fileOf(path), named.format, this.host.blocking));
    const setup = { ...named, format };
    const isText = formatFor("read", format).editable && formatFor("write", write.to ?? "csv").editable;
    if (!isText && !(format === "xlsx" && (write.to ?? format) === format))
      throw usageError("only delimited text and .xlsx can be edited in place, and each stays what it is", NOT_IN_PLACE);
    this.edit = await (await import("../io/in-place/start-edit.js")).startEdit(setup, this.transaction);
    this.editedName = path;
    const source = await this.edit.open(this.joint?.locks.of(path));
    const reorders = (): boolean => steps.some(({ command }) => command.reorders);
    this.destination = await this.edit.destination(write, reorders, this.conditions?.checking);
    const table = await this.inputs.sampled(await this.inputs.typed(source, setup), path, true);
    table.parts = () => this.inputs.parts(path, true);
    return table;
  }

  private runSteps(first: SampledTable | undefined): Promise<boolean> {
    const { steps, write } = this.plan;
    const name = first?.name ?? this.setup.inputName ?? steps[0]!.command.name;
    this.output = new FinalOutput(this.destination!, write, this.workspace, this.host);
    const { selectRanges, handlers, notes, output } = this;
    if (selectRanges)
      this.inputs.selectRanges = (source, turn) => selectRanges(source, turn, { handlers, notes, output });
    return runChain(steps, { first, name, output }, this);
  }
}

import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { CsvuError, errorAt, ioError, quoted, type Place } from "../../../core/diagnostics/index.js";
import type { PdfKind, PdfSettings, PdfSource } from "../job.js";
import { html, markdown } from "./chromium.js";
import type { Engine, Task } from "./engine.js";
import { latex } from "./latex.js";
import {
  findProgram,
  startProgram,
  type ProgramResult,
  type RunningProgram,
} from "../../../support/programs/programs.js";
import { soffice } from "./soffice.js";
import { EngineFolder, parentDepthOf } from "./engine-folder.js";
import { typst } from "./typst.js";

const ENGINES: Record<Exclude<PdfKind, "text">, Engine> = {
  latex,
  typst,
  html,
  markdown,
  docx: soffice(".docx"),
  odt: soffice(".odt"),
};

/** LaTeX references that have not settled after this many passes never will. */
const MAX_PASSES = 5;

function locate(engine: Engine, chosen: string | undefined): string {
  const names = chosen === undefined ? engine.programs : [chosen];
  const others = (chosen === undefined && engine.alternatives) || [];
  const path = [...names, ...others].map(findProgram).find(Boolean);
  if (path) return path;
  throw new CsvuError(`cannot find the PDF engine ${names.map(quoted).join(" or ")}`, {
    code: "io",
    hint: `install ${engine.install}, or give the program's path with --pdf-engine`,
  });
}

/** Compiles documents with another program. `compile` may be called again before it has finished. */
export class EngineRunner {
  private readonly engine: Engine;
  private readonly path: string;
  private readonly program: string;
  private readonly engineFolder: EngineFolder;
  private readonly running = new Set<RunningProgram>();
  /** Profiles are reused for later documents, as creating one is slow. */
  private readonly idleProfiles: string[] = [];
  private started = 0;
  private isClosed = false;

  constructor(private readonly settings: PdfSettings) {
    this.engine = ENGINES[settings.kind as keyof typeof ENGINES];
    this.path = locate(this.engine, settings.pdfEngine);
    this.program = basename(this.path);
    this.engineFolder = new EngineFolder(settings.folder);
  }

  async compile({ content, place }: PdfSource): Promise<Uint8Array> {
    const name = `${basename(this.engineFolder.root)}-${++this.started}`;
    const isText = typeof content === "string";
    const prepared = isText && this.engine.prepare ? await this.engine.prepare(content, this.settings) : content;
    this.assertOpen();
    const outFolder = join(this.engineFolder.root, name);
    const task: Task = {
      program: this.program,
      source: join(this.engineFolder.workFolder(isText ? parentDepthOf(content) : 0), name + this.engine.extension),
      outFolder,
      pdf: join(outFolder, `${name}.pdf`),
      profile: this.idleProfiles.pop() ?? `${outFolder}-profile`,
    };
    try {
      fs.mkdirSync(outFolder);
      fs.writeFileSync(task.source, prepared, { flag: "wx" });
    } catch (error) {
      throw ioError(error, "write a temporary file", this.engineFolder.root, "set TMPDIR to another folder");
    }
    const pdf = await this.runPasses(task, place);
    for (const path of [task.source, outFolder]) fs.rmSync(path, { recursive: true, force: true });
    this.idleProfiles.push(task.profile);
    return pdf;
  }

  /** Kills what still runs and removes all temporary files. */
  close(): void {
    this.isClosed = true;
    for (const program of this.running) program.kill();
    this.engineFolder.remove();
  }

  private assertOpen(): void {
    if (this.isClosed) throw new Error("the run has ended");
  }

  private async runPasses(task: Task, place: Place): Promise<Uint8Array> {
    const deadline = performance.now() + this.settings.timeout * 1000;
    for (let pass = 1; ; pass++) {
      const result = await this.runOnce(task, deadline, place);
      if (result.status !== 0) throw this.failure(result, task, place);
      if (pass < MAX_PASSES && this.engine.needsRerun?.(result.printed)) continue;
      const pdf = fs.existsSync(task.pdf) ? fs.readFileSync(task.pdf) : undefined;
      if (pdf?.toString("latin1", 0, 5) !== "%PDF-") throw this.failure(result, task, place);
      const missing = await this.engine.missingCharacter?.(task, pdf);
      if (missing) throw errorAt(place, `${this.program}: ${missing.message}`, { hint: missing.hint });
      return pdf;
    }
  }

  private async runOnce(task: Task, deadline: number, place: Place): Promise<ProgramResult> {
    this.assertOpen();
    const env = { ...process.env, ...this.engine.env, TMPDIR: this.engineFolder.root };
    const program = startProgram(this.path, this.engine.args(task), dirname(task.source), env);
    this.running.add(program);
    let timedOut = false;
    const timer = setTimeout(
      () => {
        timedOut = true;
        program.kill();
      },
      Math.max(0, deadline - performance.now()),
    );
    try {
      const result = await program.ended;
      if (!timedOut) return result;
    } catch (error) {
      throw ioError(error, "start the PDF engine", this.path);
    } finally {
      clearTimeout(timer);
      this.running.delete(program);
    }
    throw errorAt(place, `${this.program} timed out after ${this.settings.timeout} s`, {
      hint: "look for an endless loop in the document, or raise --timeout",
    });
  }

  private failure({ status, printed }: ProgramResult, task: Task, place: Place): CsvuError {
    const fallback = status === 0 ? "it wrote no PDF" : `it ended with ${status}`;
    const reason = this.engine.firstError(printed) ?? (printed.trim().split("\n").at(-1)!.slice(0, 300) || fallback);
    const plain = reason
      .replaceAll(dirname(task.source), this.settings.folder)
      .replaceAll(basename(task.source), "document");
    return errorAt(place, `${this.program} failed: ${plain}`, {
      hint: "check the document, which is printed if no PDF is asked for",
    });
  }
}

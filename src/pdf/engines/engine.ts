import type { PdfSettings } from "../job.js";

/** One document on its way through an engine. All paths are absolute. */
export interface Task {
  /** The program's file name. */
  readonly program: string;
  readonly source: string;
  /** An empty folder for all that the engine writes. */
  readonly outFolder: string;
  /** Where the result is expected: in `outFolder`, named as the source. */
  readonly pdf: string;
  /** A folder for the engine's settings, which no other running engine has. */
  readonly profile: string;
}

/** How to drive one family of programs. */
export interface Engine {
  /** The first one on PATH is used. */
  readonly programs: readonly string[];
  /** Follows "install". */
  readonly install: string;
  readonly extension: string;
  readonly env?: Readonly<Record<string, string>>;
  /** Turns the document into what the program reads. */
  prepare?(text: string, settings: PdfSettings): string | Promise<string>;
  args(task: Task): string[];
  firstError(printed: string): string | undefined;
  wantsRerun?(printed: string): boolean;
}

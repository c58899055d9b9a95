// The interface of a PDF engine: an external program that turns a document into a PDF.
import type { PdfSettings } from "../job.js";

/** One document for an engine to compile. All paths are absolute. */
export interface Task {
  /** The program's file name. */
  readonly program: string;
  readonly source: string;
  /** An empty folder for all that the engine writes. */
  readonly outFolder: string;
  /** Where the result is expected: in `outFolder`, with the same name as the source. */
  readonly pdf: string;
  /** A folder for the engine's settings, which is not shared with any other running engine. */
  readonly profile: string;
}

export interface MissingCharacter {
  /** As in "the font cmr10 has no glyph for …". */
  readonly message: string;
  readonly hint: string;
}

/** How to drive one family of programs. */
export interface Engine {
  /** The first one on PATH is used. */
  readonly programs: readonly string[];
  /** Where else to look: other names on PATH, and the paths at which installers put the program. */
  readonly alternatives?: readonly string[];
  /** What to install if the program is missing. In the hint it follows the word "install". */
  readonly install: string;
  readonly extension: string;
  readonly env?: Readonly<Record<string, string>>;
  /** Turns the document into what the program reads. */
  prepare?(text: string, settings: PdfSettings): string | Promise<string>;
  args(task: Task): string[];
  firstError(printed: string): string | undefined;
  needsRerun?(printed: string): boolean;
  /** After a successful run, finds a character that is missing from the PDF because no font has it. */
  missingCharacter?(task: Task, pdf: Uint8Array): MissingCharacter | undefined | Promise<MissingCharacter | undefined>;
}

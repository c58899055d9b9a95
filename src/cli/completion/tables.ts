// Finds the tables that reach the step at the cursor: its own inputs, and what comes down the chain or the pipeline.
import { basename } from "node:path";
import type { Host } from "../../io/host.js";
import { STDIN } from "../../io/input/open-source.js";
import { inputNames } from "../../run/plan.js";
import { expandPath, type Environment } from "./files.js";
import { legacyStep } from "./legacy.js";
import { fieldNames, fieldValues, sheetNames, type InputFile } from "./previews.js";
import { inputsOf, readChain, type PartialStep } from "./steps.js";
import type { Line, Word } from "./words.js";

/** Keeps completion quick on a line with many inputs. */
const MAX_INPUTS = 4;

/** A file, or the result of a step on its inputs. */
type Source = InputFile | { readonly step: PartialStep; readonly inputs: readonly Source[] };

/** What a command gets on stdin. The command's own reading options apply to a path. */
type Stdin = string | Source | undefined;

/** The inputs of the last step, in their order. */
function sourcesOf(steps: readonly PartialStep[], stdin: Stdin, env: Environment): Source[] {
  const step = steps.at(-1)!;
  const isFirstStep = steps.length === 1;
  const previous = isFirstStep ? stdin : resultOf(steps.slice(0, -1), stdin, env);
  const named = inputsOf(step);
  const takesStdin = !named.includes(STDIN) && (!isFirstStep || named.length < inputNames(step.command).length);
  return (takesStdin ? [STDIN, ...named] : named).slice(0, MAX_INPUTS).flatMap((name, position) => {
    const input = name === STDIN ? previous : name;
    if (typeof input !== "string") return input ?? [];
    return { path: expandPath(input, env), isFirst: isFirstStep && position === 0, given: steps[0]!.given };
  });
}

function resultOf(steps: readonly PartialStep[], stdin: Stdin, env: Environment): Source {
  return { step: steps.at(-1)!, inputs: sourcesOf(steps, stdin, env) };
}

function redirected(words: readonly Word[]): string | undefined {
  return words.find(({ redirect }) => redirect === "<" || redirect === "0<")?.text;
}

/** What a command of a pipeline writes. A program that is not known, such as grep, is taken to keep the fields. */
async function outputOf(command: readonly Word[], piped: Stdin, env: Environment): Promise<Stdin> {
  const stdin = redirected(command) ?? piped;
  const [program, ...words] = command.filter(({ redirect }) => !redirect);
  const name = basename(program?.text ?? "");
  if (name === "cat" || name === "zcat") return words.find(({ text }) => !text.startsWith("-"))?.text ?? stdin;
  const first = await legacyStep(name);
  if (!first && name !== "csvu") return stdin;
  const steps = await readChain(words, first).catch(() => []);
  return steps.length > 0 ? resultOf(steps, stdin, env) : undefined;
}

function filesOf(source: Source): InputFile[] {
  return "path" in source ? [source] : source.inputs.flatMap(filesOf);
}

export class Tables {
  private constructor(
    private readonly sources: readonly Source[],
    private readonly host: Host,
  ) {}

  /** `steps` end with the one that the cursor is in. */
  static async of(steps: readonly PartialStep[], line: Line, env: Environment, host: Host): Promise<Tables> {
    let piped: Stdin;
    for (const command of line.piped) piped = await outputOf(command, piped, env);
    return new Tables(sourcesOf(steps, redirected(line.words) ?? piped, env), host);
  }

  async fields(): Promise<string[]> {
    return (await this.headersOf(this.sources)).flat().filter((name) => name !== "");
  }

  /** From the files, as no row goes through the steps. */
  values(field: string): Promise<string[]> {
    return this.fromFiles((file) => fieldValues(file, field, this.host));
  }

  sheets(): Promise<string[]> {
    return this.fromFiles((file) => sheetNames(file, this.host));
  }

  private async fromFiles(read: (file: InputFile) => Promise<string[]>): Promise<string[]> {
    const found: string[][] = [];
    for (const file of this.sources.flatMap(filesOf).slice(0, MAX_INPUTS)) found.push(await read(file));
    return found.flat();
  }

  private async headersOf(sources: readonly Source[]): Promise<(readonly string[])[]> {
    const headers: (readonly string[])[] = [];
    for (const source of sources) {
      if ("path" in source) headers.push(await fieldNames(source, this.host));
      else {
        const { fieldsAfter } = await import("./trial.js");
        headers.push(await fieldsAfter(source.step, await this.headersOf(source.inputs), this.host));
      }
    }
    return headers;
  }
}

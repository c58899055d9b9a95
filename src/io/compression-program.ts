// Pipes bytes through zstd, xz or bzip2, as tar does. The program never outlives the run.
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { CsvuError, messageOf, systemCode } from "../core/diagnostics/index.js";
import { onInterrupt } from "./cleanup.js";
import { ByteSource } from "./input/byte-source.js";
import type { ByteSink } from "./output/byte-sink.js";

/** The programs take options from these, which could change the format or name other files. */
const OPTION_VARIABLES = /^(XZ_OPT|XZ_DEFAULTS|BZIP2?)$/;
const MAX_COMPLAINT = 500;

class Program {
  /** What the program said, if it failed. It rejects if the program could not start. */
  readonly complaint: Promise<string | undefined>;
  private readonly child: ChildProcessWithoutNullStreams;

  constructor(name: string, args: readonly string[], file: string) {
    const forget = onInterrupt(() => this.stop());
    const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !OPTION_VARIABLES.test(key)));
    const child = (this.child = spawn(name, args, { env }));
    let said = "";
    child.stderr.on("data", (chunk: Buffer) => (said = (said + chunk.toString()).slice(0, MAX_COMPLAINT)));
    // A program that stops reading tells why with its exit status.
    child.stdin.on("error", () => undefined);
    this.complaint = new Promise<string | undefined>((resolve, reject) => {
      child.on("error", (error) => reject(startError(name, file, error)));
      child.on("close", (status, signal) => {
        // bzip2 only warns when it ignores bytes after a stream, which may be a further stream with a damaged start.
        if (status === 0 && !said.includes("trailing garbage")) return resolve(undefined);
        const firstLine = said.trim().split("\n")[0]!;
        resolve(
          firstLine.replace(/^.*(?:stdin\W*|^\w+): /, "").replace(/[\s;.]+$/, "") ||
            `${name} ended with ${signal ?? status}`,
        );
      });
    }).finally(forget);
    this.complaint.catch(() => undefined);
  }

  get output(): AsyncIterable<Buffer> {
    return this.child.stdout;
  }

  /** False if the program takes no more. */
  write(data: Uint8Array): Promise<boolean> {
    return new Promise((resolve) => this.child.stdin.write(data, (error) => resolve(!error)));
  }

  end(): void {
    this.child.stdin.end();
  }

  stop(): void {
    this.child.kill("SIGKILL");
    this.child.stdin.destroy();
    this.child.stdout.destroy();
  }
}

function startError(name: string, file: string, error: Error): CsvuError {
  const cause = systemCode(error) === "ENOENT" ? "is not installed" : `did not start (${messageOf(error)})`;
  const hint = `install ${name}, and check that it is on the PATH`;
  return new CsvuError(`this needs the program ${name}, which ${cause}`, { code: "io", file, hint });
}

async function feed(raw: ByteSource, program: Program): Promise<void> {
  for await (const chunk of raw) if (!(await program.write(chunk))) return;
  program.end();
}

/** The program ends when either source is closed. */
export function decompressedBy(name: string, raw: ByteSource, file: string): ByteSource {
  const program = new Program(name, ["-dc"], file);
  const output = program.output[Symbol.asyncIterator]();
  let readFailure: Error | undefined;
  feed(raw, program).catch((error: Error) => {
    readFailure = error;
    program.end();
  });
  const source = new ByteSource({
    charset: raw.charset,
    async pull() {
      const next = await output.next();
      if (!next.done) return next.value;
      const complaint = await program.complaint;
      if (readFailure) throw readFailure;
      if (complaint === undefined) return undefined;
      const hint = "get a complete copy of the file";
      throw new CsvuError(`the ${name} data is damaged (${complaint})`, { code: "parse", file, hint });
    },
    async close() {
      program.stop();
      await program.complaint.catch(() => undefined);
    },
  });
  raw.closeFirst(source);
  return source;
}

export function compressingBy(name: string, inner: ByteSink, file: string): ByteSink {
  const program = new Program(name, ["-c"], file);
  const forward = async (): Promise<void> => {
    for await (const chunk of program.output) await inner.write(chunk);
    const complaint = await program.complaint;
    if (complaint === undefined) return;
    const hint = "end the name in .gz, which needs no program";
    throw new CsvuError(`${name} failed (${complaint})`, { code: "io", file, hint });
  };
  const forwarded = forward();
  forwarded.catch(() => program.stop());
  return {
    async write(data) {
      if (!(await program.write(Buffer.from(data)))) await forwarded;
    },
    async commit() {
      program.end();
      await forwarded;
      await inner.commit();
    },
    abort() {
      program.stop();
      inner.abort();
    },
  };
}

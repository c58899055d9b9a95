// Errors on their way between two threads.
import { CsvuError, type ErrorCode, type Place } from "../../core/diagnostics/index.js";
import { ReaderGone } from "../../io/output/byte-sink.js";

interface NewFault {
  /** The number under which the sender keeps the original. */
  readonly id: number;
  readonly kind: "csvu" | "reader gone" | "other";
  readonly message: string;
  /** Such as `code`, `file` and `line`. */
  readonly properties: Readonly<Record<string, unknown>>;
  readonly cause?: Fault | undefined;
}

interface ReturningFault extends Place {
  readonly original: number;
}

export type Fault = NewFault | ReturningFault;

const CLASSES = [RangeError, ReferenceError, SyntaxError, TypeError, URIError];

function plainProperties(error: Error): Record<string, unknown> {
  const all = Object.entries({ ...error, name: error.name, stack: error.stack });
  return Object.fromEntries(all.filter(([, value]) => typeof value === "string" || typeof value === "number"));
}

function newError({ kind, message, properties }: NewFault, details: ErrorOptions): Error {
  if (kind === "csvu") return new CsvuError(message, { ...details, code: properties.code as ErrorCode });
  if (kind === "reader gone") return new ReaderGone(message, details);
  const ErrorClass = CLASSES.find(({ name }) => name === properties.name) ?? Error;
  return new ErrorClass(message, details);
}

/** An error crosses as a likeness, and the likeness crosses back as the original, whatever kind of value that is. */
export class Faults {
  private readonly originals: unknown[] = [];
  private readonly likenesses = new Map<unknown, number>();

  pack(error: unknown, withCause = true): Fault {
    const original = this.likenesses.get(error);
    if (original !== undefined) return { original, file: (error as Place).file, line: (error as Place).line };
    const id = this.originals.push(error) - 1;
    if (!(error instanceof Error)) return { id, kind: "other", message: "a callback failed", properties: {} };
    const kind = error instanceof CsvuError ? "csvu" : error instanceof ReaderGone ? "reader gone" : "other";
    const cause = withCause && error.cause !== undefined ? this.pack(error.cause, false) : undefined;
    return { id, kind, message: String(error.message), properties: plainProperties(error), cause };
  }

  unpack(fault: Fault): unknown {
    if ("original" in fault) {
      const error = this.originals[fault.original];
      // It may be frozen.
      if (error instanceof CsvuError) for (const key of ["file", "line"] as const) Reflect.set(error, key, fault[key]);
      return error;
    }
    const likeness = newError(fault, fault.cause ? { cause: this.unpack(fault.cause) } : {});
    this.likenesses.set(likeness, fault.id);
    return Object.assign(likeness, fault.properties);
  }
}

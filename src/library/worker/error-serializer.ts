// Serialises errors, so that they can pass between the program's thread and a worker.
import { CsvuError, type ErrorCode, type Place } from "../../core/diagnostics/index.js";
import { ReaderGone } from "../../io/output/byte-sink.js";

interface ErrorCopy {
  /** The number under which the sender keeps the original. */
  readonly id: number;
  readonly kind: "csvu" | "reader gone" | "other";
  readonly message: string;
  /** Such as `code`, `file` and `line`. */
  readonly properties: Readonly<Record<string, unknown>>;
  readonly cause?: SerializedError | undefined;
}

interface ErrorReference extends Place {
  readonly original: number;
}

export type SerializedError = ErrorCopy | ErrorReference;

const CLASSES = [RangeError, ReferenceError, SyntaxError, TypeError, URIError];

function plainProperties(error: Error): Record<string, unknown> {
  const all = Object.entries({ ...error, name: error.name, stack: error.stack });
  return Object.fromEntries(all.filter(([, value]) => typeof value === "string" || typeof value === "number"));
}

function newError({ kind, message, properties }: ErrorCopy, details: ErrorOptions): Error {
  if (kind === "csvu") return new CsvuError(message, { ...details, code: properties.code as ErrorCode });
  if (kind === "reader gone") return new ReaderGone(message, details);
  const ErrorClass = CLASSES.find(({ name }) => name === properties.name) ?? Error;
  return new ErrorClass(message, details);
}

/** Errors are serialised for the other thread. One that comes back is replaced by the original, whatever its type. */
export class ErrorSerializer {
  private readonly originals: unknown[] = [];
  private readonly copies = new Map<unknown, number>();

  serialize(error: unknown, withCause = true): SerializedError {
    const original = this.copies.get(error);
    if (original !== undefined) return { original, file: (error as Place).file, line: (error as Place).line };
    const id = this.originals.push(error) - 1;
    if (!(error instanceof Error)) return { id, kind: "other", message: "a callback failed", properties: {} };
    const kind = error instanceof CsvuError ? "csvu" : error instanceof ReaderGone ? "reader gone" : "other";
    const cause = withCause && error.cause !== undefined ? this.serialize(error.cause, false) : undefined;
    return { id, kind, message: String(error.message), properties: plainProperties(error), cause };
  }

  deserialize(serialized: SerializedError): unknown {
    if ("original" in serialized) {
      const error = this.originals[serialized.original];
      // `Reflect.set` does not throw if the error is frozen.
      if (error instanceof CsvuError)
        for (const key of ["file", "line"] as const) Reflect.set(error, key, serialized[key]);
      return error;
    }
    const copy = newError(serialized, serialized.cause ? { cause: this.deserialize(serialized.cause) } : {});
    this.copies.set(copy, serialized.id);
    return Object.assign(copy, serialized.properties);
  }
}

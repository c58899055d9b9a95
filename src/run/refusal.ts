import { CsvuError, type ErrorCode } from "../core/diagnostics/index.js";

/** The result is not what `--expect` or `--schema` asks for. A program gets an error, and the shell the answer no. */
interface Refusal extends CsvuError {
  /** The lines of the message. */
  readonly reasons: readonly string[];
}

export function refusal(reasons: readonly string[], code: ErrorCode): Refusal {
  const error = new CsvuError(reasons.join("\n"), { code });
  return Object.assign(error, { reasons: error.message.split("\n") });
}

export function isRefusal(error: unknown): error is Refusal {
  return error instanceof CsvuError && "reasons" in error;
}

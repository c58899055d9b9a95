// The error type, and helpers for writing messages.
export type ErrorCode = "usage" | "io" | "parse" | "field" | "value" | "conflict";

/** Where in an input something happened. A `Row` is one. */
export interface Place {
  readonly file?: string | undefined;
  readonly line?: number | undefined;
}

export interface ErrorDetails extends Place {
  /** `value` if not given. */
  readonly code?: ErrorCode;
  /** What to do about it. */
  readonly hint?: string | undefined;
  readonly cause?: unknown;
}

/** The name of an input, without the `user:password@` that it has if it is a URL. */
export function withoutLogin(text: string): string {
  // A password with a raw slash makes the URL invalid, and the message that says so must not show it either.
  const isMalformed = /^https?:\/\//i.test(text) && !URL.canParse(text);
  return text.replace(isMalformed ? /:\/\/.*@/s : /:\/\/[^/?#\n]*@/g, "://");
}

/** In a sentence, a space ends a URL. */
function withoutLogins(message: string): string {
  return message.replace(/:\/\/[^/?#\s]*@/g, "://");
}

const BRAND = Symbol.for("csvu.error");

/** A failure with a cause that the user can act on. The message is "what is wrong; what to do". */
export class CsvuError extends Error {
  override readonly name: string = "CsvuError";
  readonly code: ErrorCode;
  file: string | undefined;
  line: number | undefined;
  /** Set by `read`, for a cell that does not fit its type or that a mutator refuses. */
  declare field?: string;

  constructor(message: string, details: ErrorDetails = {}) {
    super(
      withoutLogins(details.hint ? `${message}; ${details.hint}` : message),
      "cause" in details ? { cause: details.cause } : {},
    );
    this.code = details.code ?? "value";
    this.file = details.file && withoutLogin(details.file);
    this.line = details.line;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** @internal A plug-in may import another copy of this class than the one that runs it. */
  static override [Symbol.hasInstance](value: unknown): value is CsvuError {
    return typeof value === "object" && value !== null && BRAND in value;
  }
}

export function usageError(message: string, hint?: string): CsvuError {
  return new CsvuError(message, { code: "usage", hint });
}

export function errorAt(place: Place, message: string, details: ErrorDetails = {}): CsvuError {
  return new CsvuError(message, { ...details, file: place.file, line: place.line || undefined });
}

/** `FILE:LINE: ` as far as known. */
export function placePrefix({ file, line }: Place): string {
  if (file === undefined) return "";
  return line ? `${file}:${line}: ` : `${file}: `;
}

/** Text from the data, quoted and shortened for a one-line message. */
export function quoted(given: string): string {
  const text = withoutLogins(given);
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const SYSTEM_ERRORS: Record<string, [cause: string, remedy: string]> = {
  ENOENT: ["no such file or folder", "check the path"],
  ENOTDIR: ["a part of the path is not a folder", "check the path"],
  EISDIR: ["this is a folder", "name a file"],
  EACCES: ["permission denied", "check the rights on the file and its folder"],
  EPERM: ["operation not permitted", "check the rights on the file and its folder"],
  EROFS: ["the file system is read-only", "choose another place"],
  ENOSPC: ["the disk is full", "free some space or choose another place"],
  EDQUOT: ["the disk quota is used up", "free some space or choose another place"],
  EFBIG: ["the file passes the size limit", "raise the limit or choose another place"],
  EMFILE: ["too many open files", "give fewer files or raise `ulimit -n`"],
  ENAMETOOLONG: ["the name is too long", "choose a shorter one"],
  ELOOP: ["its symbolic links form a loop", "check the links"],
};

export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Explains a failed system call. `action` is as in "cannot read". */
export function ioError(error: unknown, action: string, file: string, hint?: string): CsvuError {
  if (error instanceof CsvuError) return error;
  const [cause, remedy] = SYSTEM_ERRORS[systemCode(error) ?? ""] ?? [messageOf(error), "check it and try again"];
  return new CsvuError(`cannot ${action}: ${cause}`, { code: "io", file, hint: hint ?? remedy, cause: error });
}

/** An argument as it must be typed, for a hint or an example. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

import { CsvuError } from "../core/diagnostics/index.js";

async function withClipboard<T>(use: (clipboard: (typeof import("clipboardy"))["default"]) => Promise<T>): Promise<T> {
  try {
    return await use((await import("clipboardy")).default);
  } catch (cause) {
    const hint = "on Linux it needs a running desktop and xsel; otherwise use a file or a pipe";
    throw new CsvuError("cannot reach the clipboard", { code: "io", file: "clipboard:", hint, cause });
  }
}

export function readClipboard(): Promise<string> {
  return withClipboard((clipboard) => clipboard.read());
}

export function writeClipboard(text: string): Promise<void> {
  return withClipboard((clipboard) => clipboard.write(text));
}

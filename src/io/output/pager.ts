import { spawn, type ChildProcess } from "node:child_process";
import { CsvuError, messageOf, quoted } from "../../core/diagnostics/index.js";
import type { Host } from "../host.js";
import { watcher } from "../watcher.js";
import { ReaderGone, type ByteSink } from "./byte-sink.js";

/** Pipes stdout through a shell command. It starts with the first bytes, so an early error opens no empty pager. */
export class Pager implements ByteSink {
  private readonly command: string;
  private running: { readonly child: ChildProcess; readonly ended: Promise<void> } | undefined;

  constructor(
    command: string,
    private readonly host: Host,
  ) {
    this.command = command || process.env.PAGER || "less";
  }

  async write(data: Uint8Array): Promise<void> {
    const copy = Buffer.from(data);
    const { child } = (this.running ??= this.start());
    if (!(await new Promise((resolve) => child.stdin!.write(copy, resolve)))) return;
    await this.commit();
    throw new ReaderGone();
  }

  /** Waits until the user has left the pager. Until then Ctrl-C is left to it, or it would lose its terminal. */
  async commit(): Promise<void> {
    if (!this.running) return;
    const ignore = (): void => undefined;
    if (this.host.terminal) process.on("SIGINT", ignore);
    this.running.child.stdin!.end();
    await this.running.ended.finally(() => process.off("SIGINT", ignore));
  }

  abort(): void {
    this.running?.child.stdin!.end();
  }

  private start(): NonNullable<Pager["running"]> {
    const output = this.host.terminal ? "inherit" : "pipe";
    watcher?.end();
    const child = spawn(this.command, { shell: true, stdio: ["pipe", output, "inherit"] });
    // The callback of the failed write deals with it.
    child.stdin!.on("error", () => undefined);
    const ended = this.watch(child);
    ended.catch(() => undefined);
    return { child, ended };
  }

  private async watch(child: ChildProcess): Promise<void> {
    const failure = new Promise<string | undefined>((resolve) => {
      child.on("error", (error) => resolve(messageOf(error)));
      child.on("close", (status, signal) => resolve(status === 0 ? undefined : (signal ?? `exit status ${status}`)));
    });
    if (child.stdout) {
      const sink = this.host.stdout();
      for await (const chunk of child.stdout) await sink.write(chunk as Buffer);
      await sink.commit();
    }
    const cause = await failure;
    if (cause === undefined) return;
    throw new CsvuError(`the pager ${quoted(this.command)} failed (${cause})`, {
      code: "io",
      hint: "name another with --page-result=PROGRAM",
    });
  }
}

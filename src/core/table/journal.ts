// What a command sees of a journal: bytes. Locks and recovery are not its concern.

export interface JournalSink {
  /** The line, with its line end, is read and appended if and when the edited file is replaced. */
  record(line: Iterable<Uint8Array>): void;
}

export interface JournalSource {
  readonly name: string;
  readonly chunks: AsyncIterable<Buffer>;
}

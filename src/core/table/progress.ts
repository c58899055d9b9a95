/** How far a long job has come. It is drawn only where someone is watching. */
export interface Progress {
  advance(steps?: number): void;
  /** Takes the bar away. The end of the run does so too. */
  end(): void;
}

/** `unit` is what `total` counts, in the plural. */
export type StartProgress = (total: number, unit: string) => Promise<Progress>;

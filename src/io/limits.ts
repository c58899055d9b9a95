// The limit on the size of a record, which all formats share.
/** The most that `--max-record-size` can be. */
export const LARGEST_RECORD = 256 * 2 ** 20;

/** What to do about a record that is longer than `limit`. */
export function recordSizeHint(limit: number): string {
  const largest = `${LARGEST_RECORD / 2 ** 20}M`;
  return limit < LARGEST_RECORD
    ? `raise --max-record-size, up to ${largest}, if that is right`
    : `split the record, as --max-record-size cannot pass ${largest}`;
}

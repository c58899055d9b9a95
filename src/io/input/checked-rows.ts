import type { Row, RowSource } from "../../core/table/index.js";

/** Wraps the source's `next` to pass each row to `check`. If that throws, the earlier rows are delivered first. */
export function checkedRows(source: RowSource, check: (row: Row) => void): RowSource["next"] {
  let failure: { error: unknown } | undefined;
  return async () => {
    if (failure) throw failure.error;
    const batch = await source.next();
    if (!batch) return undefined;
    let passed = 0;
    try {
      for (; passed < batch.length; passed++) check(batch.at(passed));
    } catch (error) {
      failure = { error };
      if (passed === 0) throw error;
    }
    return batch.slice(0, passed);
  };
}

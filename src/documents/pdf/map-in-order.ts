/** Works on up to `limit` items at once. Results and failures are reported in the order of the items. */
export async function* mapInOrder<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  limit: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  for await (const item of items) {
    const result = work(item);
    // This prevents an unhandled rejection. The failure is thrown later, when the result is awaited.
    result.catch(() => undefined);
    if (started.push(result) >= limit) yield await started.shift()!;
  }
  for (const result of started) yield await result;
}

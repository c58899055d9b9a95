/** Works on up to `limit` items at once. Results come in the items' order, and so does the first failure. */
export async function* mapInOrder<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  limit: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  for await (const item of items) {
    const result = work(item);
    // A failure is reported when its turn comes to be awaited.
    result.catch(() => undefined);
    if (started.push(result) >= limit) yield await started.shift()!;
  }
  for (const result of started) yield await result;
}

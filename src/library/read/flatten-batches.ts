/**
 * Yields the items of the batches one at a time. An async generator would do the same, but takes three times as long
 * for each item.
 */
export function flattenBatches<Item>(batches: AsyncGenerator<Item[], void>): AsyncIterableIterator<Item> {
  let items: Item[] = [];
  let position = 0;
  let isClosed = false;
  let refilling: Promise<void> | undefined;

  async function refill(): Promise<void> {
    try {
      const { done, value } = await batches.next();
      isClosed ||= done === true;
      items = isClosed ? [] : value!;
      position = 0;
    } finally {
      refilling = undefined;
    }
  }

  function next(): Promise<IteratorResult<Item>> {
    if (position < items.length) return Promise.resolve({ done: false, value: items[position++]! });
    if (isClosed) return Promise.resolve({ done: true, value: undefined });
    return (refilling ??= refill()).then(next);
  }

  return {
    next,
    async return() {
      isClosed = true;
      items = [];
      await batches.return();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

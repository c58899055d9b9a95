/** The keys may come from cells, so there may be any number of them. */
const MAX_ENTRIES = 50_000;

/** Remembers the results of `make`, for work that would otherwise be repeated for each row. */
export function cached<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const entries = new Map<Key, Value>();
  return (key) => {
    let value = entries.get(key);
    if (value === undefined) {
      if (entries.size >= MAX_ENTRIES) entries.clear();
      entries.set(key, (value = make(key)));
    }
    return value;
  };
}

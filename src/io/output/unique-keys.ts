/** Names for a format that holds each only once. A repeat gets `_2`, `_3`, …, passing over those that a field has. */
export function uniqueKeys(names: readonly string[]): string[] {
  const taken = new Set(names);
  const counts = new Map<string, number>();
  return names.map((name) => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name}_${count}`)) count++;
    counts.set(name, count);
    const key = count === 1 ? name : `${name}_${count}`;
    taken.add(key);
    return key;
  });
}

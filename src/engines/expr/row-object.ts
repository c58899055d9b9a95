import type { Header } from "../../core/table/index.js";

/** A row's texts as an array that also takes field names: `$_[0]`, `$_.name`. `onSet` is called for each assignment. */
export function rowObject(
  header: Header,
  texts: string[],
  onSet?: (index: number, value: unknown) => string,
): string[] {
  const indexOf = (key: string | symbol): number => {
    if (typeof key === "symbol") return -1;
    if (/^\d+$/.test(key)) {
      // Past the last index, digits may still be a name, such as a year.
      return Number(key) < texts.length ? Number(key) : header.findByName(key);
    }
    if (header.exactly(key).length === 0 && (key in Array.prototype || key === "toJSON" || key === "then")) return -1;
    return header.indexOf(key);
  };
  return new Proxy(texts, {
    get(target, key) {
      const index = indexOf(key);
      return index < 0 ? (Reflect.get(target, key) as unknown) : target[index];
    },
    set(target, key, value) {
      const index = indexOf(key);
      if (index < 0) throw header.unknown(String(key));
      target[index] = onSet ? onSet(index, value) : String(value);
      return true;
    },
  });
}

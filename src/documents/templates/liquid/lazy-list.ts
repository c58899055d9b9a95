// A list of rows that is too long to keep as objects. Each row is created when a loop reaches it.
import { sizeOfCell, type Limits } from "../limits.js";
import { Scalar } from "./values.js";

export interface RowSource<Item> {
  readonly length: number;
  at(index: number): Item;
  /** Loads all the items, and counts them against the memory limit. */
  hold(): Item[];
}

const loaders = new WeakMap<object, () => unknown[]>();

/** Turns a lazy list into a real array. Any other value is returned unchanged. */
export function materialize(value: unknown): unknown {
  return (Array.isArray(value) && loaders.get(value)?.()) || value;
}

export function isLazyList(value: unknown): boolean {
  return Array.isArray(value) && loaders.has(value);
}

/** liquidjs accepts only arrays as lists, so this is an array proxy. Most methods first load the whole list. */
export function lazyList<Item>(source: RowSource<Item>, limits: Limits): Item[] {
  const { length } = source;
  let all: Item[] | undefined;
  const at = (index: number): Item => (all ? all[index]! : source.at(index));
  const hold = (): Item[] => (all ??= source.hold());
  const isIndex = (key: string | symbol): boolean =>
    typeof key === "string" && /^\d+$/.test(key) && Number(key) < length;

  const members: Record<string | symbol, unknown> = {
    length,
    *[Symbol.iterator]() {
      for (let index = 0; index < length; index++) yield at(index);
    },
    /** For a loop's `offset` and `limit`, which are never negative here. */
    slice(start = 0, end = length) {
      const [first, last] = [start, end].map((index) => Math.min(Math.trunc(index) || 0, length)) as [number, number];
      const part = { length: Math.max(last - first, 0), at: (index: number) => at(first + index) };
      return lazyList({ ...part, hold: () => hold().slice(first, last) }, limits);
    },
    /** Reads one cell of each row, as `sum` does, which needs far less memory than the rows. */
    map(read: (item: Item) => unknown) {
      let bytes = 0;
      return Array.from({ length }, (_, index) => {
        const item = at(index);
        const value = read(item);
        if (value === item) return hold()[index];
        limits.checkRows((bytes += sizeOfCell(value instanceof Scalar ? value.text : "") + sizeOfCell("")));
        return value;
      });
    },
  };
  const list = new Proxy<Item[]>([], {
    get(target, key) {
      if (Object.hasOwn(members, key)) return members[key];
      if (isIndex(key)) return at(Number(key));
      const value: unknown = Reflect.get(target, key);
      const isMethod = typeof value === "function" && key !== "constructor" && Object.hasOwn(Array.prototype, key);
      return isMethod ? (...args: unknown[]): unknown => value.apply(hold(), args) : value;
    },
    has: (target, key) => isIndex(key) || key in target,
    getOwnPropertyDescriptor: (target, key) =>
      isIndex(key) ? { get: () => at(Number(key)), configurable: true } : Reflect.getOwnPropertyDescriptor(target, key),
  });
  loaders.set(list, hold);
  return list;
}

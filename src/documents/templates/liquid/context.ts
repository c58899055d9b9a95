import type { Context, Liquid } from "liquidjs";
import type { Limits } from "../limits.js";
import { resolved } from "./compare.js";
import type { Library } from "./library.js";
import { LIST_PROPERTIES } from "./shapes.js";
import { CellList, exempt, Scalar, textOf } from "./values.js";

/** Gives the value of a name that the template has not set. */
export type LookUp = (name: string) => unknown;

/** Extends liquidjs's context, so that names are looked up on use and rows can be indexed by field name. */
export function contextMaker(library: Library, liquid: Liquid, limits: Limits): (lookUp: LookUp) => Context {
  const globals = Object.create(null) as object;
  // liquidjs reports each range and each filter's work before it allocates. Its own limiter would add them all up.
  const check = (count: number): void => limits.checkItems(count);
  const memoryLimit = { use: check, check } as Context["memoryLimit"];

  class DocumentContext extends library.Context {
    constructor(private readonly lookUp: LookUp) {
      super(Object.create(null) as object, liquid.options, { sync: true, globals }, { liquid, memoryLimit });
    }

    override spawn(): Context {
      return new DocumentContext(this.lookUp);
    }

    override readProperty(owner: object, property: Parameters<Context["readProperty"]>[1]): unknown {
      const key = library.toValue(property) as string | number;
      if (owner === globals) return this.lookUp(String(key));
      if (owner instanceof Scalar) return super.readProperty(owner.text as unknown as object, key);
      if (owner instanceof CellList && typeof key === "string") {
        const { header } = owner.table;
        const index = header.find(key);
        if (index >= 0) return owner[index];
        if (!LIST_PROPERTIES.includes(key) && key !== "length") throw header.unknown(key);
      }
      const value: unknown = super.readProperty(owner, key);
      // A layout's block is already filled and escaped.
      return key === "super" && owner instanceof library.Drop ? exempt(textOf(resolved(value))) : value;
    }
  }

  return (lookUp) => new DocumentContext(lookUp);
}

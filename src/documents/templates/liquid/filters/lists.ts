// liquidjs's list filters, rewritten to use csvu's truthiness and equality and to allow spaces and dots in field names.
import type { Context } from "liquidjs";
import { equals, resolved, sorted } from "../compare.js";
import type { Filter, Filters, Library } from "../library.js";
import { CellList, isNil, isTrue, joined, listOf, Scalar, textOf } from "../values.js";

type Reader = (item: unknown) => unknown;

export function propertyReader(context: Context, property: unknown): Reader {
  if (property === undefined) return (item) => item;
  const key = typeof property === "number" ? property : textOf(property);
  const path = String(key).split(".");
  const read = (item: unknown, name: string | number): unknown => context.readProperty(item as object, name);
  return (item) => (item instanceof CellList ? read(item, key) : path.reduce(read, item));
}

function identityOf(value: unknown): unknown {
  return value instanceof Scalar ? value.valueOf() : value;
}

function groups(items: readonly unknown[], keyOf: Reader): { name: unknown; items: unknown[] }[] {
  const found = new Map<unknown, { name: unknown; items: unknown[] }>();
  for (const item of items) {
    const name = keyOf(item);
    const group = found.get(identityOf(name));
    if (group) group.items.push(item);
    else found.set(identityOf(name), { name, items: [item] });
  }
  return [...found.values()];
}

/** Each comes in two forms: `where: "field", value` and `where_exp: "item", "expression"`. */
export const SEARCHES: Record<string, (items: readonly unknown[], test: Reader) => unknown> = {
  where: (items, test) => items.filter((item) => isTrue(test(item))),
  reject: (items, test) => items.filter((item) => !isTrue(test(item))),
  has: (items, test) => items.some((item) => isTrue(test(item))),
  find: (items, test) => items.find((item) => isTrue(test(item))),
  find_index(items, test) {
    const index = items.findIndex((item) => isTrue(test(item)));
    return index < 0 ? undefined : index;
  },
  group_by: groups,
};

function sorter(ignoreCase: boolean): Filter {
  return function (input, property) {
    return sorted(listOf(input), propertyReader(this.context, property), ignoreCase);
  };
}

export function listFilters(library: Library): Filters {
  const filters: Filters = {
    sort: sorter(false),
    sort_natural: sorter(true),
    map(input, property) {
      return listOf(input).map(propertyReader(this.context, property));
    },
    uniq(input, property) {
      return groups(listOf(input), propertyReader(this.context, property)).map(({ items }) => items[0]);
    },
    join: (input, separator) => joined(listOf(input), isNil(separator) ? " " : separator),
    push: (input, item) => [...listOf(input), item],
    concat: (input, more) => [...listOf(input), ...listOf(more)],
  };
  for (const [name, search] of Object.entries(SEARCHES)) {
    filters[name] = function (input, property, ...wanted) {
      const read = propertyReader(this.context, property);
      return search(listOf(input), wanted.length > 0 ? (item) => equals(read(item), wanted[0]) : read);
    };
    filters[`${name}_exp`] = function (input, variable, expression) {
      // A cell is never run as an expression.
      if (!this.token.args.every((arg) => library.TypeGuards.isQuotedToken(arg))) {
        throw new Error(`${name}_exp takes a name and an expression, both in quotes`);
      }
      const value = new library.Value(textOf(expression), this.liquid);
      return search(listOf(input), (item) => {
        this.context.push({ [textOf(variable)]: item });
        const result = resolved(value.value(this.context));
        this.context.pop();
        return result;
      });
    };
  }
  return filters;
}

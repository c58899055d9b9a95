// Turns the sort options into an order of fields, as a list of the header's indexes. Ties keep their places.
import { KeyBytes } from "../../core/spill/index.js";
import { atMostOneOf, option, type Header, type OptionValues, type Workspace } from "../../core/table/index.js";
import { keyString } from "./key-string.js";
import { directionOf, orderOptions } from "./options.js";
import { comparison } from "./row-order.js";
import { appendValue } from "./value-keys.js";

export const fieldOrderOptions = {
  byExample: option.fields({ help: "These first, in the order given; names that the table lacks are passed over" }),
  byCode: option.code({ help: "By a comparison of $a and $b, each [name, index from 0]; negative puts $a first" }),
  ...orderOptions,
};

type FieldOrderOptions = OptionValues<typeof fieldOrderOptions>;

export function checkFieldOrder(options: FieldOrderOptions): void {
  atMostOneOf(options, ["byExample", "byCode", "bySortsub"]);
  directionOf(options);
}

/** The fields that an example stands for: all of that name, else the one it names loosely or by number, else none. */
export function fieldsCalled(header: Header, name: string): readonly number[] {
  const exact = header.exactly(name);
  return exact.length > 0 ? exact : [header.find(name)].filter((index) => index >= 0);
}

/** Each field goes with the first group that holds it, and the others come last. */
export function orderByGroups(header: Header, groups: readonly (readonly number[])[], reverse = false): number[] {
  const ranks = header.names.map(() => groups.length);
  groups.forEach((group, rank) => {
    for (const index of group) ranks[index] = Math.min(ranks[index]!, rank);
  });
  return header.indexes().sort((a, b) => (reverse ? ranks[b]! - ranks[a]! : ranks[a]! - ranks[b]!));
}

export async function fieldOrder(header: Header, options: FieldOrderOptions, workspace: Workspace): Promise<number[]> {
  const direction = directionOf(options);
  const { reverse, ignoreCase } = direction;
  const names = ignoreCase ? header.names.map((name) => name.toLowerCase()) : header.names;
  if (options.byExample.length > 0) {
    const groups = options.byExample.map((name) => {
      const inAnyCase = ignoreCase ? header.indexes().filter((index) => names[index] === name.toLowerCase()) : [];
      return inAnyCase.length > 0 ? inAnyCase : fieldsCalled(header, name);
    });
    return orderByGroups(header, groups, reverse);
  }
  if (options.byCode !== undefined) {
    const { compilePlain, refuseConstant } = await import("../expr/index.js");
    refuseConstant(options.byCode, "--by-code", "--by-example");
    const compare = compilePlain(options.byCode, "--by-code", ["$a", "$b"]);
    return header.indexes().sort((a, b) => comparison(compare([names[a], a], [names[b], b]), reverse));
  }
  const key = new KeyBytes(workspace);
  const keys = header.names.map((name) => {
    appendValue(key.clear(), name, direction);
    return keyString(key);
  });
  return header.indexes().sort((a, b) => (keys[a]! < keys[b]! ? -1 : keys[a]! > keys[b]! ? 1 : 0));
}

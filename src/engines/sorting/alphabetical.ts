// Orders a field's text as Intl.Collator does.
import { expectBlocking } from "../../core/table/blocking-work.js";
import { KeyBytes, type CustomOrder } from "../../core/spill/index.js";
import type { Row, Table, Workspace } from "../../core/table/index.js";
import { isMissingCell, isOrderedKind, missingTest } from "../../core/values/index.js";
import { CollationKeys } from "./collation-keys.js";
import { MISSING, PRESENT, type KeyPart } from "./field-keys.js";
import { keyString } from "./key-string.js";
import type { Direction } from "./options.js";

/** What a text costs in a map and a list, beside its characters. */
const RANK_BYTES = 80;
/** This many texts are collated in a fraction of a second. */
const QUICK_SORT = 20_000;

/** Uses the fastest way that fits all rows: collation keys, the ranks of the distinct texts, or else comparisons. */
export class AlphabeticalPart implements KeyPart {
  isInDoubt = false;
  lacksKeys = false;
  readonly direct: CustomOrder<string | undefined>;
  private readonly keys: CollationKeys;
  private readonly isMissing: (row: Row) => boolean;
  private readonly reverse: boolean;
  private readonly collator: () => Intl.Collator;
  private ranks: Map<string, number> | undefined;

  constructor(
    table: Table,
    private readonly index: number,
    { reverse, ignoreCase }: Direction,
    locale: string,
  ) {
    const reading = table.header.reading(index);
    // A stray text among numbers does not turn their `NA` into a word.
    this.isMissing = isOrderedKind(reading.kind)
      ? (row) => isMissingCell(row, index, reading.missing)
      : missingTest(reading, index);
    this.reverse = reverse;
    this.keys = new CollationKeys(locale, ignoreCase);
    let collator: Intl.Collator | undefined;
    this.collator = () => (collator ??= new Intl.Collator(locale, ignoreCase ? { sensitivity: "accent" } : {}));
    this.direct = {
      value: (row) => (this.isMissing(row) ? undefined : row.text(index)),
      compare: (a, b) => {
        if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
        return a === b ? 0 : reverse ? this.collator().compare(b, a) : this.collator().compare(a, b);
      },
    };
  }

  append(key: KeyBytes, row: Row): void {
    const { index, reverse, ranks } = this;
    if (this.isMissing(row)) key.byte(MISSING);
    else if (ranks) key.byte(PRESENT).number(ranks.get(row.text(index))!, reverse);
    else if (!this.keys.append(key.byte(PRESENT), row.start(index), row.end(index), reverse)) this.isInDoubt = true;
  }

  settle(rows: Iterable<Row>, workspace: Workspace, memory: number): void {
    const key = new KeyBytes(workspace);
    for (const row of rows) {
      if (this.isInDoubt) break;
      this.append(key.clear(), row);
    }
    if (!this.isInDoubt) return;
    this.isInDoubt = false;
    this.ranks = this.ranksOf(rows, memory);
    this.lacksKeys = !this.ranks;
  }

  /** Undefined if the distinct texts need more than `memory`. Texts that the collator finds equal share a rank. */
  private ranksOf(rows: Iterable<Row>, memory: number): Map<string, number> | undefined {
    const ranks = new Map<string, number>();
    let size = 0;
    for (const row of rows) {
      const text = row.text(this.index);
      if (ranks.has(text)) continue;
      if ((size += RANK_BYTES + 2 * text.length) > memory) return undefined;
      ranks.set(text, 0);
    }
    if (ranks.size > QUICK_SORT) expectBlocking();
    const { compare } = this.collator();
    let rank = 0;
    [...ranks.keys()].sort(compare).forEach((text, at, sorted) => {
      if (at > 0 && compare(sorted[at - 1]!, text) !== 0) rank++;
      ranks.set(text, rank);
    });
    return ranks;
  }
}

/** The order of the parts as a comparison, in which alphabetical ones need no keys. */
export function comparedOrder(parts: readonly KeyPart[], workspace: Workspace): CustomOrder<unknown> {
  const key = new KeyBytes(workspace);
  const byKey = (part: KeyPart): CustomOrder<string> => ({
    value: (row) => (part.append(key.clear(), row), keyString(key)),
    compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
  });
  const orders = parts.map((part): CustomOrder<unknown> => part.direct ?? byKey(part));
  if (orders.length === 1) return orders[0]!;
  return {
    value: (row) => orders.map((order) => order.value(row)),
    compare(a: unknown[], b: unknown[]) {
      let result = 0;
      for (let at = 0; result === 0 && at < orders.length; at++) result = orders[at]!.compare(a[at], b[at]);
      return result;
    },
  };
}

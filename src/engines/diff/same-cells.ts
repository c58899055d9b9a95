import type { Row, Table } from "../../core/table/index.js";
import { Decimal, NumberColumn, readNumber } from "../../core/values/index.js";
import type { ComparedField } from "./compared-fields.js";

type SameCells = (before: Row, after: Row) => boolean;

function differInCurrency(one: string, other: string): boolean {
  const [ours, theirs] = [readNumber(one)?.currency, readNumber(other)?.currency];
  return Boolean(ours && theirs && ours !== theirs);
}

/** Whether a field is unchanged between two rows: the same text, or numbers at most `tolerance` apart. */
export function sameCells(
  { inOld, inNew }: ComparedField,
  oldTable: Table,
  newTable: Table,
  tolerance: number | undefined,
): SameCells {
  if (inOld < 0) return (_, after) => after.isEmpty(inNew);
  if (tolerance === undefined) return (before, after) => before.equals(inOld, after, inNew);
  const limit = Decimal.of(tolerance);
  const [oldNumbers, newNumbers] = [new NumberColumn(oldTable, inOld), new NumberColumn(newTable, inNew)];
  return (before, after) => {
    if (before.equals(inOld, after, inNew)) return true;
    const kinds = [oldNumbers.parse(before), newNumbers.parse(after)];
    if (kinds.includes("text") || kinds.includes("missing")) return false;
    if (kinds[0] === "unclear") throw oldNumbers.error(before);
    if (kinds[1] === "unclear") throw newNumbers.error(after);
    const isNear = oldNumbers.exact.minus(newNumbers.exact).abs().compare(limit) <= 0;
    return isNear && !differInCurrency(before.text(inOld), after.text(inNew));
  };
}

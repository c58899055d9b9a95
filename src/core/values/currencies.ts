// Keeps amounts in different currencies out of one total.
import { errorAt, quoted } from "../diagnostics/index.js";
import type { NumberColumn } from "./number-column.js";

const SIGNS: Readonly<Record<string, string>> = {
  CZK: "Kč",
  EUR: "€",
  GBP: "£",
  INR: "₹",
  JPY: "¥",
  PLN: "zł",
  US$: "$",
  USD: "$",
  "kr.": "kr",
};

/** The same for two ways to write one currency, such as `EUR` and `€`. */
export function currencyKey(currency: string): string {
  return SIGNS[currency] ?? currency.normalize("NFKC");
}

/** The currency of each group's total. */
export class TotalCurrencies {
  /** `byGroup` is a store that can hold any number of groups. */
  constructor(
    private readonly byGroup: {
      get(group: number): string | undefined;
      set(group: number, currency: string): void;
      clear(): void;
    },
  ) {}

  /** Call it if the number that `column` has just read has a currency. */
  check(group: number, column: NumberColumn): void {
    const currency = column.currency!;
    const known = this.byGroup.get(group);
    column.warnsOfCurrencies = false;
    if (known === undefined) return this.byGroup.set(group, currency);
    if (known === currency || currencyKey(known) === currencyKey(currency)) return;
    const message = `field ${quoted(column.name)} has two currencies in one total, ${known} and ${currency}`;
    const hint = "convert the amounts, or put the currency in a field of its own and group by that";
    throw errorAt(column.amountPlace, message, { hint });
  }

  of(group: number): string | undefined {
    return this.byGroup.get(group);
  }

  /** For a total from another thread, in a column that has only this currency. */
  merge(group: number, currency: string): void {
    if (this.byGroup.get(group) === undefined) this.byGroup.set(group, currency);
  }

  clear(): void {
    this.byGroup.clear();
  }
}

// A date as the user's code holds it.
import { instantOf, isoDate, type DateValue } from "../../core/values/index.js";

/** What date functions take and return. Its text and its JSON are ISO; `compareDates` orders two by their `value`. */
export class CodeDate {
  constructor(readonly value: DateValue) {}

  toString(): string {
    return isoDate(this.value);
  }

  toJSON(): string {
    return this.toString();
  }

  /** Milliseconds since 1970 where JavaScript wants a number, as for a `Date`. */
  [Symbol.toPrimitive](hint: string): string | number {
    return hint === "number" ? instantOf(this.value) : this.toString();
  }
}

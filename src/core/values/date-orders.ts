// Learns from a column's dates whether the day or the month comes first.
import type { DateOrder, Spelling } from "../table/index.js";
import type { DateReadings, DateValue } from "./date-syntax.js";

function sameEitherWay({ dmy, mdy }: DateReadings): DateValue | undefined {
  return dmy && dmy.day === mdy?.day ? dmy : undefined;
}

/** The date of a cell that needs no order. */
function ownDate(readings: DateReadings): DateValue | undefined {
  const { usual, dmy, mdy, ymd, dotted, shortYear } = readings;
  if (usual && !dotted) return usual;
  if (dmy && mdy) return sameEitherWay(readings);
  return mdy ?? (shortYear && ymd && !dotted ? undefined : dmy);
}

export class DateOrders {
  order: DateOrder | undefined;
  dottedOrder: DateOrder | undefined;
  private readonly isMixed: boolean;
  private readonly given: DateOrder | undefined;

  constructor(
    { dateOrder, dottedOrder, isOrderGiven, hasBothOrders = false }: Spelling,
    private readonly conclude: (conclusion: string) => void = () => undefined,
  ) {
    this.isMixed = hasBothOrders;
    this.order = dateOrder;
    this.dottedOrder = dottedOrder;
    this.given = isOrderGiven ? dateOrder : undefined;
  }

  /** The orders under which any cell that is a real day is read with no more thought. */
  get settled(): Record<"order" | "dottedOrder", DateOrder | undefined> {
    const { order, dottedOrder, given = dottedOrder } = this;
    return { order: this.isMixed ? undefined : order, dottedOrder: given === dottedOrder ? dottedOrder : undefined };
  }

  /** Takes the order that a cell proves, unless there is one already. */
  learn({ usual, dmy, mdy, ymd, dotted, shortYear }: DateReadings): void {
    if (this.given || this.isMixed) return;
    if (dotted && !dmy !== !mdy) this.settleDotted(dmy ? "dmy" : "mdy");
    if (usual || dotted || this.order) return;
    // 24/01/31 has a day past 12 at its start, and yet begins with the year. So short years settle only month-first.
    if (dmy && !mdy && !(shortYear && ymd)) this.conclude((this.order = "dmy"));
    else if (mdy && !dmy) this.conclude((this.order = "mdy"));
  }

  /** The cell's date. Undefined if it needs an order and there is none, or if it needs another than the column has. */
  choose(readings: DateReadings): DateValue | undefined {
    if (this.isMixed && !(readings.dotted && this.dottedOrder)) return ownDate(readings);
    if (!readings.dotted) return readings.usual ?? (this.order ? readings[this.order] : sameEitherWay(readings));
    const { given } = this;
    const same = given === "ymd" ? undefined : sameEitherWay(readings);
    if (same) return same;
    // The option may be meant for dates with slashes, so 31.01.2024 stays readable under any.
    const order = given ? (readings[given] ? given : "dmy") : (this.dottedOrder ?? "dmy");
    if (readings[order]) this.settleDotted(order);
    return order === this.dottedOrder ? readings[order] : undefined;
  }

  /** The order that a cell of this layout is held to. */
  orderFor({ dotted }: DateReadings): DateOrder | undefined {
    if (this.isMixed) return dotted ? this.dottedOrder : undefined;
    return dotted ? (this.dottedOrder ?? this.given ?? "dmy") : this.order;
  }

  private settleDotted(order: DateOrder): void {
    if (!this.dottedOrder) this.conclude(`dotted ${(this.dottedOrder = order)}`);
  }
}

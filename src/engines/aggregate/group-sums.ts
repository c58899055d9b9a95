import { DECIMALS, NumberList, ValueList } from "../../core/spill/index.js";
import type { Workspace } from "../../core/table/index.js";
import { Decimal, POWERS_OF_TEN, SAFE_UNITS, type NumberColumn } from "../../core/values/index.js";

/** An exact sum for each group: whole units in a double for as long as that is exact, and the rest carried. */
export class GroupSums {
  private readonly units: NumberList;
  private readonly scales: NumberList;
  private readonly carried: ValueList<Decimal>;
  /** While no number has had decimals, every scale is 0 and need not be looked up. */
  private whole = true;

  constructor(workspace: Workspace) {
    this.units = new NumberList(workspace);
    this.scales = new NumberList(workspace);
    this.carried = new ValueList(workspace, DECIMALS);
  }

  /** Adds the number that `column` has just read. */
  add(group: number, column: NumberColumn): void {
    if (column.long || !this.addUnits(group, column.units, column.scale)) this.carry(group, column.exact);
  }

  addSquare(group: number, column: NumberColumn): void {
    if (!column.long && this.addUnits(group, column.units * column.units, 2 * column.scale)) return;
    const { exact } = column;
    this.carry(group, exact.times(exact));
  }

  total(group: number): Decimal {
    const held = new Decimal(BigInt(this.units.get(group)), this.scales.get(group));
    return this.carried.get(group)?.plus(held) ?? held;
  }

  clear(): void {
    this.units.dispose();
    this.scales.dispose();
    this.carried.clear();
  }

  carry(group: number, value: Decimal): void {
    this.carried.set(group, this.carried.get(group)?.plus(value) ?? value);
  }

  /** False if the number is too large for a double. */
  private addUnits(group: number, units: number, scale: number): boolean {
    if (scale > 0 || !this.whole) units *= this.align(group, scale);
    if (!(Math.abs(units) < SAFE_UNITS)) return false;
    if (Math.abs(this.units.increase(group, units)) >= SAFE_UNITS) this.carryUnits(group);
    return true;
  }

  /** Gives the group at least that scale, and returns the factor that brings units of that scale to the group's. */
  private align(group: number, scale: number): number {
    this.whole = false;
    const own = this.scales.get(group);
    if (own >= scale) return POWERS_OF_TEN[own - scale] ?? NaN;
    const raised = this.units.get(group) * (POWERS_OF_TEN[scale - own] ?? NaN);
    if (Math.abs(raised) < SAFE_UNITS) this.units.set(group, raised);
    else this.carryUnits(group);
    this.scales.set(group, scale);
    return 1;
  }

  private carryUnits(group: number): void {
    this.carried.set(group, this.total(group));
    this.units.set(group, 0);
  }
}

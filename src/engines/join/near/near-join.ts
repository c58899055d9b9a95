// A join on values that are near each other. RIGHT is held and LEFT streams past it; with `--once`, both are held.
import { counted } from "../../../core/diagnostics/index.js";
import { NumberList, RowStore } from "../../../core/spill/index.js";
import { Projection, type Handler, type Row } from "../../../core/table/index.js";
import { writeUnpaired, type JoinContext } from "../join.js";
import type { Lookup, LookupFields } from "../lookup.js";
import { Axis, LEFT, RIGHT, type AxisFields } from "./axis.js";
import { ListedPairs, pairMutuallyClosest } from "./closest-pairs.js";
import type { NearCondition } from "./condition.js";
import { Matcher } from "./matcher.js";
import { Point, Points } from "./points.js";
import { distance, rounded } from "./searches.js";

export interface NearFields extends LookupFields {
  /** Those of `--within`, and then that of `--as-of`. */
  readonly axes: readonly AxisFields[];
  readonly condition: NearCondition | undefined;
}

export class NearJoin {
  private readonly axes: readonly Axis[];
  private readonly right: Points;
  private readonly hasAsOf: boolean;
  private readonly onlyFilters: boolean;
  private readonly keepsUnmatched: boolean;
  private readonly widened: Projection;
  private leftCount = 0;
  private leftUnmatched = 0;

  constructor(
    private readonly context: JoinContext,
    private readonly lookup: Lookup,
    private readonly fields: NearFields,
  ) {
    const { workspace, input, others, header } = context;
    const { how } = context.options;
    this.axes = fields.axes.map((axis) => new Axis(workspace, [input, others[0]!], axis));
    this.right = new Points(workspace, RIGHT, this.axes);
    this.hasAsOf = fields.axes.some(({ tolerance }) => !tolerance);
    this.onlyFilters = how === "semi" || how === "anti";
    this.keepsUnmatched = how === "left" || how === "full" || how === "anti";
    const addedCount = fields.cells.length + (fields.condition && !this.onlyFilters ? 1 : 0);
    this.widened = new Projection(workspace, [...header.indexes(), ...new Array<number>(addedCount).fill(-1)]);
  }

  /** Reads RIGHT, and gives the handler for LEFT. */
  async start(): Promise<Handler> {
    const { condition } = this.fields;
    await this.lookup.load(this.context.others[0]!, (row, key) => {
      const point = this.right.add(row, key);
      if (point.key >= 0) condition?.add(row, point.number, key);
    });
    return this.context.options.once ? this.closestPairs() : this.everyPair();
  }

  private everyPair(): Handler {
    const { workspace, out } = this.context;
    const { lookup, right } = this;
    const wanted = this.hasAsOf ? "latest" : this.onlyFilters ? "any" : "all";
    const matcher = new Matcher(workspace, right, wanted, this.fields.condition);
    const distances = this.fields.condition && matcher.distances;
    const point = new Point(LEFT, this.axes);
    return {
      rows: async (batch) => {
        for (const row of lookup.ahead(batch)) {
          this.leftCount++;
          const partners = matcher.find(row, point.read(row, 0, lookup.find(row)));
          if (partners.length === 0) this.writeUnmatched(row);
          for (let at = 0; at < partners.length; at++) {
            const partner = partners[at]!;
            right.partners.set(partner, 1);
            this.writePair(row, partner, distances?.get(partner) ?? 0);
            if (out.full) await out.drain();
          }
        }
      },
      end: () => this.finish(),
    };
  }

  private closestPairs(): Handler {
    const { workspace, out } = this.context;
    const { lookup, right, axes, hasAsOf } = this;
    const { condition } = this.fields;
    const held = new RowStore(workspace);
    const left = new Points(workspace, LEFT, axes);
    const matcher = hasAsOf || condition ? new Matcher(workspace, right, hasAsOf ? "latest" : "all", condition) : null;
    const listed = new ListedPairs(workspace);
    const apart = (point: Point, partner: number, byCondition: number): number => {
      const other = right.get(partner);
      if (!hasAsOf) return rounded(distance(axes, point, other) + byCondition);
      return axes.at(-1)!.gap(point.values.at(-1)!, point.number, other.values.at(-1)!, partner);
    };
    return {
      rows(batch) {
        for (const row of lookup.ahead(batch)) {
          held.add(row);
          const point = left.add(row, lookup.find(row));
          if (!matcher) continue;
          for (const partner of matcher.find(row, point)) {
            const byCondition = matcher.distances.get(partner) ?? 0;
            listed.add(point.number, partner, apart(point, partner, byCondition), byCondition);
          }
        }
      },
      end: async () => {
        const distances = new NumberList(workspace);
        if (matcher) listed.pairClosest(left, right, distances);
        else pairMutuallyClosest(workspace, left, right);
        for (const row of held) {
          const partner = left.partners.get(++this.leftCount);
          if (partner === 0) this.writeUnmatched(row);
          else this.writePair(row, partner, distances.get(this.leftCount));
          if (out.full) await out.drain();
        }
        await this.finish();
      },
    };
  }

  private writeUnmatched(row: Row): void {
    this.leftUnmatched++;
    if (this.keepsUnmatched) this.context.out.row(this.onlyFilters ? row : this.widened.of(row));
  }

  private writePair(row: Row, partner: number, byCondition: number): void {
    const { out, header } = this.context;
    if (this.onlyFilters) {
      if (!this.keepsUnmatched) out.row(row);
      return;
    }
    const { cells, condition } = this.fields;
    const { width } = header;
    const result = this.widened.of(row);
    const match = this.lookup.rows.row(partner);
    for (let cell = 0; cell < cells.length; cell++) result.point(width + cell, match.start(cell), match.end(cell));
    if (condition) result.set(width + cells.length, condition.added.cell(byCondition));
    out.row(result);
  }

  private async finish(): Promise<void> {
    const { context, lookup, right, fields, leftUnmatched } = this;
    const { options, notes, input, others } = context;
    lookup.noteNearMisses();
    let rightUnmatched = 0;
    for (let number = 1; number <= right.length; number++) if (right.partners.get(number) === 0) rightUnmatched++;
    if (leftUnmatched + rightUnmatched > 0) {
      const ofLeft = `${leftUnmatched} of ${counted(this.leftCount, "row")} of ${input.name}`;
      const ofRight = `${rightUnmatched} of ${counted(right.length, "row")} of ${others[0]!.name}`;
      notes.note(`${ofLeft} and ${ofRight} found no partner`);
    }
    if (options.how !== "right" && options.how !== "full") return;
    await writeUnpaired(context, lookup, fields, right.partners, fields.condition ? [-1] : []);
  }
}

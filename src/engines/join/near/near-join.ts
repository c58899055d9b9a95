// A join on values that are near each other. RIGHT is held and LEFT streams past it; with `--once`, both are held.
import { counted } from "../../../core/diagnostics/index.js";
import { NumberList, RowStore } from "../../../core/spill/index.js";
import { Projection, type Batch, type Handler, type Row } from "../../../core/table/index.js";
import { writeUnpaired, type JoinContext } from "../join.js";
import type { Lookup, LookupFields } from "../lookup.js";
import { Axis, LEFT, RIGHT, type AxisFields } from "./axis.js";
import { ListedPairs, pairMutuallyClosest, type Apart } from "./closest-pairs.js";
import type { NearCondition } from "./condition.js";
import { Matcher } from "./matcher.js";
import { STRETCH } from "./point-index.js";
import { Point, Points } from "./points.js";
import { ScatteredLists } from "./scattered-lists.js";
import { distance, rounded } from "./searches.js";

const LISTED_PER_ROW = 3;

export interface NearFields extends LookupFields {
  /** Those of `--within`, and then that of `--as-of`. */
  readonly axes: readonly AxisFields[];
  readonly condition: NearCondition | undefined;
}

export class NearJoin {
  private readonly axes: readonly Axis[];
  private readonly right: Points;
  /** A stretch of LEFT's rows. */
  private readonly points: readonly Point[];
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
    this.right = new Points(workspace, RIGHT, this.axes, new ScatteredLists(workspace));
    this.points = Array.from({ length: STRETCH }, () => new Point(LEFT, this.axes));
    this.hasAsOf = fields.axes.some(({ tolerance }) => !tolerance);
    this.onlyFilters = how === "semi" || how === "anti";
    this.keepsUnmatched = how === "left" || how === "full" || how === "anti";
    const addedCount = fields.cells.length + (fields.condition && !this.onlyFilters ? 1 : 0);
    this.widened = new Projection(workspace, [...header.indexes(), ...new Array<number>(addedCount).fill(-1)]);
  }

  /** Reads RIGHT, and gives the handler for LEFT. */
  async start(): Promise<Handler> {
    const { condition } = this.fields;
    const addRow = (row: Row, key: number): void => {
      const point = this.right.add(row, key);
      if (point.key >= 0) condition?.add(row, point.number, key);
    };
    await this.lookup.load(this.context.others[0]!, addRow, (batch) =>
      this.axes.forEach((axis) => axis.start(RIGHT, batch)),
    );
    return this.context.options.once ? this.closestPairs() : this.everyPair();
  }

  private everyPair(): Handler {
    const { workspace, out } = this.context;
    const { lookup, right, points } = this;
    const wanted = this.hasAsOf ? "latest" : this.onlyFilters ? "any" : "all";
    const matcher = new Matcher(workspace, right, wanted, this.fields.condition);
    return {
      rows: async (batch) => {
        this.leftCount += batch.length;
        for (const [offset, count] of this.stretches(batch)) {
          for (let from = 0; from < count;) {
            const to = matcher.match(points, from, count, batch, offset);
            const { numbers, distances, ends } = matcher;
            for (let at = 0; at < ends[to - 1]!; at++) right.partners.set(numbers[at]!, 1);
            if (!this.onlyFilters) lookup.rows.touch(numbers, ends[to - 1]!);
            for (let at = 0; from < to; from++) {
              const row = batch.at(offset + from);
              if (at === ends[from]) this.writeUnmatched(row);
              for (; at < ends[from]!; at++) {
                this.writePair(row, numbers[at]!, distances[at]!);
                if (out.full) await out.drain();
              }
            }
          }
        }
      },
      end: () => this.finish(),
    };
  }

  private closestPairs(): Handler {
    const { workspace } = this.context;
    const { right, axes, hasAsOf, points } = this;
    const held = new RowStore(workspace);
    const left = new Points(workspace, LEFT, axes, right.scattered);
    const matcher = new Matcher(workspace, right, hasAsOf ? "latest" : "all", this.fields.condition);
    const listed = new ListedPairs(workspace);
    // Listing the matches is quickest while they are few. Once they are not, the index finds the pairs without a list.
    let lists = true;
    const apart: Apart = (ours, theirs, byCondition) => {
      if (hasAsOf) return axes.at(-1)!.gap(ours.values.at(-1)!, ours.number, theirs.values.at(-1)!, theirs.number);
      return matcher.index ? distance(axes, ours, theirs) : rounded(distance(axes, ours, theirs) + byCondition);
    };
    return {
      rows: (batch) => {
        for (const row of batch) held.add(row);
        for (const [offset, count] of this.stretches(batch, left)) {
          for (let from = 0; lists && from < count;) {
            const to = matcher.match(points, from, count, batch, offset);
            const { numbers, distances, ends } = matcher;
            for (let at = 0; from < to; from++) {
              for (; at < ends[from]!; at++) listed.add(points[from]!.number, numbers[at]!, distances[at]!);
            }
            lists = !matcher.index || listed.length <= LISTED_PER_ROW * (left.length + STRETCH);
          }
        }
      },
      end: async () => {
        const distances = new NumberList(workspace);
        if (lists) listed.pairClosest(left, right, apart, distances);
        else pairMutuallyClosest(workspace, left, right, matcher.index!);
        await this.writeHeld(held, left.partners, distances);
        await this.finish();
      },
    };
  }

  /** Reads a batch into `points`, a stretch at a time, and adds them to `kept`. */
  private *stretches(batch: Batch, kept?: Points): Generator<[offset: number, count: number]> {
    const { lookup, points } = this;
    let offset = 0;
    let count = 0;
    const hasKey = this.fields.key.length > 0;
    for (const axis of this.axes) axis.start(LEFT, batch);
    for (const row of hasKey ? lookup.ahead(batch) : batch) {
      const key = hasKey ? lookup.find(row) : 0;
      if (kept) kept.add(row, key, points[count]);
      else points[count]!.read(row, count, key);
      if (++count < STRETCH && offset + count < batch.length) continue;
      yield [offset, count];
      offset += count;
      count = 0;
    }
  }

  private async writeHeld(held: RowStore, partners: NumberList, distances: NumberList): Promise<void> {
    const { out } = this.context;
    const ahead = new Int32Array(STRETCH);
    for (const row of held) {
      const place = this.leftCount++ % STRETCH;
      if (place === 0) {
        for (let at = 0; at < STRETCH; at++) ahead[at] = partners.get(this.leftCount + at);
        this.lookup.rows.touch(ahead, STRETCH);
      }
      if (ahead[place] === 0) this.writeUnmatched(row);
      else this.writePair(row, ahead[place]!, distances.get(this.leftCount));
      if (out.full) await out.drain();
    }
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

import { errorAt, quoted, type CsvuError, type Place } from "../diagnostics/index.js";
import { RESULTS, bigints, bytes, ints, kernel } from "../kernel/index.js";
import type { Batch, DecimalMark, Row, Spelling } from "../table/index.js";
import { BySpelling } from "./by-spelling.js";
import { Shape, decimalShape } from "./cell-shapes.js";
import { ownerIn, type ColumnOwner } from "./column.js";
import { currencyKey } from "./currencies.js";
import { Decimal } from "./decimal.js";
import { isMissingCell } from "./missing-cell.js";
import { HINT_FOR_TEXT, isMissing } from "./missing.js";
import { KnownAffixes } from "./number-affixes.js";
import { onlyPossibleMark, readNumber, startsAsWord, type Readings } from "./number-syntax.js";
import { CellKind, NumberScratch, VectorRule, type NumberVector } from "./number-vector.js";
import { hasTotalLabel } from "./total-label.js";

/** `unclear` is a number that needs `--decimal-mark`, or that contradicts the mark of its column. */
type NumberKind = "number" | "missing" | "text" | "unclear";

/** Up to 15 digits, a double holds a decimal's units exactly. */
export const SHORT_DIGITS = 15;
export const POWERS_OF_TEN = Array.from({ length: SHORT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const MARK_NAMES = { ".": "a decimal point", ",": "a decimal comma" };
const REASONS = {
  dates: ", as the file has semicolons and dotted dates",
  script: ", as the file has names in Chinese, Japanese or Korean",
  "whole numbers": ", as the file has amounts like 1,200 beside whole ones like 980",
};
const MINUS = 0x2d;
const COMMA = 0x2c;
const POINT = 0x2e;
const ZERO = 0x30;

function isShort(units: number, scale: number): boolean {
  return Math.abs(units) < POWERS_OF_TEN[SHORT_DIGITS]! && scale <= SHORT_DIGITS;
}

/** Reads one field's cells as numbers, by the reading of that column. */
export class NumberColumn {
  /** After a number was read, it is `units` × 10^-`scale`, unless it is too long for that and is in `long`. */
  units = 0;
  scale = 0;
  long: Decimal | undefined;
  /** The sign or code beside that number, and if there is one, the place of its cell. */
  currency: string | undefined;
  amountPlace: Place = {};
  /** A total turns this off, as it refuses a second currency itself. */
  warnsOfCurrencies = true;
  hasSeveralCurrencies = false;
  /** The double nearest to `long`, or NaN until it is needed. */
  private nearest = NaN;
  private isShortest = false;
  private mark: DecimalMark | undefined;
  private cellMark: DecimalMark | undefined;
  private markByte = -1;
  private firstCurrency: string | undefined;
  private hasPercentages: boolean;
  /** Cells with more digits than this take the slow path. */
  private shortDigits = SHORT_DIGITS;
  private affixes: KnownAffixes | undefined;
  private scratch: NumberScratch | undefined;
  private readonly missing: ReadonlySet<string> | undefined;
  private readonly stacked: BySpelling<NumberColumn> | undefined;
  private readonly conclude: (conclusion: string) => void;

  /** A consumer that holds its rows gives the final `spelling`. Any other acts on the sampled one. */
  constructor(
    readonly table: ColumnOwner,
    readonly index: number,
    private readonly spelling: Spelling = table.header.reading(index),
  ) {
    this.conclude = table.notes.decider();
    this.missing = spelling.missing;
    this.hasPercentages = spelling.hasPercentages ?? false;
    if (this.hasPercentages && !spelling.hasBareNumbers) this.shortDigits = -1;
    this.stacked = spelling.ofRow && new BySpelling(spelling.ofRow, (part, file) => this.partColumn(part, file));
    if (spelling.decimalMark && !this.stacked) this.settle(spelling.decimalMark);
  }

  get name(): string {
    return this.table.header.names[this.index]!;
  }

  /** Undefined while no cell has shown it. Where the cells differ, it is that of the last one with a mark. */
  get decimalMark(): DecimalMark | undefined {
    return this.mark ?? this.cellMark;
  }

  /** The shapes of the cells that are the numbers which they spell, and give no note. */
  get plainShapes(): number {
    return this.missing || this.shortDigits < 0 ? 0 : Shape.integer | Shape.negative | decimalShape(this.markByte);
  }

  /** The number that was read last. */
  get value(): number {
    if (!this.long) return this.units / POWERS_OF_TEN[this.scale]!;
    return Number.isNaN(this.nearest) ? (this.nearest = this.long.toNumber()) : this.nearest;
  }

  /** That number, unless `Decimal.of(value)` surely gives it back, as it does for the doubles that programs write. */
  get pastDouble(): Decimal | undefined {
    return this.isShortest ? undefined : this.long;
  }

  get exact(): Decimal {
    return this.long ?? new Decimal(BigInt(this.units), this.scale);
  }

  /** Reads a cell, and says what it is. */
  parse(row: Row): NumberKind {
    const heap = bytes;
    const end = row.end(this.index);
    let at = row.start(this.index);
    if (at === end || (this.missing !== undefined && isMissingCell(row, this.index, this.missing))) return "missing";
    const negative = heap[at] === MINUS;
    if (negative) at++;
    const first = at;
    let units = 0;
    let point = -1;
    if (end - at <= this.shortDigits) {
      for (; at < end; at++) {
        const digit = heap[at]! - ZERO;
        if (digit >>> 0 <= 9) units = units * 10 + digit;
        else if (digit + ZERO === this.markByte && point < 0) point = at;
        else break;
      }
    }
    if (at < end || at === first || point === end - 1) return this.parseOther(row);
    this.units = negative ? 0 - units : units;
    this.scale = point < 0 ? 0 : end - 1 - point;
    this.long = this.currency = undefined;
    return "number";
  }

  /** Reads a batch's cells at once, as far as they are plainly spelled. It leaves the last number as it is. */
  vector(batch: Batch): NumberVector {
    const { index, missing, spelling, markByte } = this;
    const vector = (this.scratch ??= new NumberScratch());
    const groupMark = markByte < 0 || spelling.hasBothMarks ? -1 : markByte === POINT ? COMMA : POINT;
    const rules =
      (missing || this.stacked ? 0 : VectorRule.usualMissing) |
      (spelling.hasBareNumbers ? 0 : VectorRule.stopsAtPercent);
    vector.fill(batch, index, markByte, groupMark, rules);
    const wantsPercentages = this.shortDigits < 0;
    // A text given to --missing may be a number, such as -999.
    const doubtsNumbers = wantsPercentages || (missing !== undefined && [...missing].some((text) => /\d/.test(text)));
    if (!doubtsNumbers && !(missing && vector.odd > 0)) return vector;
    for (let at = 0; at < vector.length; at++) {
      const kind = vector.kinds[at];
      if (kind === CellKind.missing || (kind === CellKind.number && !doubtsNumbers)) continue;
      if (missing && isMissingCell(batch.at(at), index, missing)) vector.setKind(at, CellKind.missing);
      else if (wantsPercentages) vector.setKind(at, CellKind.odd);
    }
    return vector;
  }

  /** Reads text that belongs to this column. */
  parseText(text: string): NumberKind {
    if (this.stacked) return this.takeFrom(this.stacked.reader(), text);
    if (isMissing(text, this.missing)) return "missing";
    const readings = readNumber(text, this.spelling.hasGluedCodes);
    if (!readings) return "text";
    const plain = this.choose(readings, text);
    if (plain === undefined) return "unclear";
    this.currency = readings.currency;
    if (readings.currency) this.watchCurrency(readings.currency);
    const exact = Decimal.of(plain);
    const units = Number(exact.units);
    this.long = isShort(units, exact.scale) ? undefined : exact;
    this.nearest = NaN;
    this.isShortest = false;
    this.units = units;
    this.scale = exact.scale;
    if (units !== 0 || readings.isPercent) this.watchPercentages(readings.isPercent ?? false);
    if (!this.spelling.hasBothMarks) (this.affixes ??= new KnownAffixes()).learn(text, readings, units);
    return "number";
  }

  /** Reads a cell that must be a number or missing, and says whether it is a number. */
  read(row: Row): boolean {
    const kind = this.parse(row);
    if (kind === "number") return true;
    if (kind === "missing") return false;
    throw this.error(row);
  }

  /** The cell's value; NaN if it is missing. */
  number(row: Row): number {
    return this.read(row) ? this.value : NaN;
  }

  decimal(row: Row): Decimal | undefined {
    return this.read(row) ? this.exact : undefined;
  }

  /** Why a cell that is `text` or `unclear` cannot be used. */
  error(row: Row): CsvuError {
    if (this.stacked) return this.stacked.reader(row).error(row);
    const text = row.text(this.index);
    const isTotal = !readNumber(text) && hasTotalLabel(row.texts());
    return this.textError(
      text,
      row,
      isTotal ? "if this is a last row of totals, --skip-footer 1 leaves it out" : undefined,
    );
  }

  textError(text: string, place: Place, hintForText = HINT_FOR_TEXT): CsvuError {
    const cell = `${quoted(text)} in field ${quoted(this.name)}`;
    if (!readNumber(text, this.spelling.hasGluedCodes))
      return errorAt(place, `${cell} is not a number`, { hint: hintForText });
    if (this.stacked) return this.stacked.reader().textError(text, place);
    if (this.spelling.hasBothMarks) {
      const message = `${cell} can be read in two ways, as the field's cells come from columns with different decimal marks`;
      const hint = "give them one mark first with reformat --number plain, or give --decimal-mark if one fits all";
      return errorAt(place, message, { hint });
    }
    if (!this.mark) {
      const [mark, other, name] = text.includes(",") ? [",", ".", "comma"] : [".", ",", "point"];
      const hint = `give --decimal-mark ${other} if the ${name} marks thousands, or --decimal-mark ${mark} if it marks decimals`;
      return errorAt(place, `${cell} can be read in two ways`, { hint });
    }
    const hint = "correct the cell, or give the right --decimal-mark";
    return errorAt(place, `${cell} does not fit a column with ${MARK_NAMES[this.mark]}`, { hint });
  }

  private parseOther(row: Row): NumberKind {
    this.amountPlace = row;
    if (this.stacked) return this.takeFrom(this.stacked.reader(row), row);
    const start = row.start(this.index);
    const end = row.end(this.index);
    if (this.shortDigits > 0 && this.parseLong(start, end)) return "number";
    if (this.affixes && this.parseKnown(this.affixes, row)) return "number";
    if (!startsAsWord(bytes, start, end)) return this.parseText(row.text(this.index));
    return isMissingCell(row, this.index, this.missing) ? "missing" : "text";
  }

  private parseLong(start: number, end: number): boolean {
    const value = kernel.readLongNumber(start, end, this.markByte);
    if (Number.isNaN(value)) return false;
    const units = bigints[RESULTS >> 1]!;
    this.units = Number(units);
    this.scale = ints[RESULTS + 2]!;
    this.long = isShort(this.units, this.scale) ? undefined : new Decimal(units, this.scale);
    this.nearest = value;
    this.isShortest = ints[RESULTS + 3] === 1;
    this.currency = undefined;
    return true;
  }

  private parseKnown(known: KnownAffixes, row: Row): boolean {
    const affixes = known.read(row.start(this.index), row.end(this.index), this.markByte);
    if (!affixes) return false;
    this.units = affixes.isNegative ? 0 - known.units : known.units;
    this.scale = known.scale;
    this.long = undefined;
    this.currency = affixes.currency;
    if (affixes.currency) this.watchCurrency(affixes.currency);
    if (known.units !== 0 || affixes.isPercent) this.watchPercentages(affixes.isPercent);
    return true;
  }

  private partColumn(spelling: Spelling, file: string | undefined): NumberColumn {
    const { hasPercentages, hasBareNumbers } = this.spelling;
    const column = new NumberColumn(ownerIn(file, this.table, this.conclude), this.index, {
      ...spelling,
      hasPercentages,
      hasBareNumbers,
    });
    column.warnsOfCurrencies = false;
    return column;
  }

  private takeFrom(part: NumberColumn, cell: Row | string): NumberKind {
    const kind = typeof cell === "string" ? part.parseText(cell) : part.parse(cell);
    if (kind !== "number") return kind;
    ({ units: this.units, scale: this.scale, long: this.long, currency: this.currency } = part);
    ({ nearest: this.nearest, isShortest: this.isShortest } = part);
    this.cellMark = part.decimalMark;
    if (part.currency) this.watchCurrency(part.currency);
    return kind;
  }

  private choose(readings: Readings, text: string): string | undefined {
    if (readings["."] === readings[","]) return readings["."];
    if (this.spelling.hasBothMarks) {
      const own = (this.cellMark = onlyPossibleMark(readings));
      return own && readings[own];
    }
    if (!this.mark) {
      const mark = onlyPossibleMark(readings) ?? this.markWithoutProof(readings, text);
      if (!mark) return undefined;
      this.settle(mark);
      this.conclude(mark);
    }
    return readings[this.mark!];
  }

  /** For a cell such as `1.250` or `1,250`, in a column where no cell has shown the mark. */
  private markWithoutProof({ usualMark }: Readings, text: string): DecimalMark | undefined {
    const hasComma = text.includes(",");
    if (hasComma && usualMark) return usualMark;
    const borrowed = this.spelling.borrowMark?.();
    if (!borrowed) return hasComma ? undefined : this.noted(".", text, "");
    const { mark, from, allowsThousands } = borrowed;
    if (from !== "numbers") return this.noted(mark, text, REASONS[from]);
    if (mark === "." || hasComma) return mark;
    return allowsThousands ? this.noted(mark, text, ", as other fields have one") : undefined;
  }

  private noted(mark: DecimalMark, text: string, reason: string): DecimalMark {
    const remedy = `if that is wrong, give --decimal-mark ${mark === "." ? "," : "."}`;
    const reading = mark === "." && text.includes(",") ? "a thousands comma" : MARK_NAMES[mark];
    const message = `${quoted(text)} in field ${quoted(this.name)} is read with ${reading}${reason}; ${remedy}`;
    this.table.notes.note(message, { file: this.table.name }, `assumed mark ${mark}`);
    return mark;
  }

  private watchCurrency(currency: string): void {
    if (this.firstCurrency === undefined) this.conclude((this.firstCurrency = currency));
    if (currency === this.firstCurrency || currencyKey(currency) === currencyKey(this.firstCurrency)) return;
    if (!this.hasSeveralCurrencies) this.conclude("several currencies");
    this.hasSeveralCurrencies = true;
    if (!this.warnsOfCurrencies) return;
    const message = `field ${quoted(this.name)} has amounts in ${this.firstCurrency} and in ${currency}; they are not converted`;
    this.table.notes.warn(message, { file: this.table.name }, `currencies in ${this.index}`);
  }

  /** Among percentages, a bare 12 more likely means 12% than 1200%. The warning counts the kind that came second. */
  private watchPercentages(isPercent: boolean): void {
    if (this.spelling.hasBareNumbers ? isPercent : !isPercent && this.hasPercentages) {
      const message = `field ${quoted(this.name)} mixes percentages with bare numbers; 12% counts as 0.12, and 12 as 12`;
      this.table.notes.warn(message, { file: this.table.name }, `percentages in ${this.index}`);
    } else if (isPercent && !this.hasPercentages) {
      this.hasPercentages = true;
      this.shortDigits = -1;
      this.conclude("percentages");
    }
  }

  private settle(mark: DecimalMark): void {
    this.mark = mark;
    this.markByte = mark.charCodeAt(0);
  }
}

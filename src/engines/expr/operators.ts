// What the operators and calls of the user's code do. The compiled code has this as `__op`.
import { CsvuError, quoted } from "../../core/diagnostics/index.js";
import { DAY, compareDates, instantOf, isCode } from "../../core/values/index.js";
import { product, quotient, remainder, sum } from "./arithmetic.js";
import { Cell, mentionOf } from "./cell.js";
import { areEqual, orderOf } from "./comparisons.js";
import { CallContext, FUNCTIONS, type Kind } from "./functions/index.js";
import type { LooseCells } from "./loose-cells.js";
import { dateOf, heldBy, isDateOperand, isMissingOperand, isNumeric, numberOf } from "./operands.js";
import type { TypedField } from "./typed-field.js";

type Calculation = (a: number, b: number) => number;
type LongCalculation = (a: bigint, b: bigint) => bigint;

const DIVISION_HINT = "say what such rows get with || or ?:, as in $a / $b || 0 or $b == 0 ? null : $a / $b";

function isWhole(value: number | bigint): boolean {
  return typeof value === "bigint" || Number.isSafeInteger(value);
}

function isPlainText(value: unknown): boolean {
  return typeof value === "string" || (value instanceof Cell && value.form !== "value");
}

/** Whether `+` joins this operand, whatever the other is. */
function isJoined(value: unknown): boolean {
  if (!(value instanceof Cell))
    return !isNumeric(value) && typeof value !== "boolean" && value !== null && value !== undefined;
  if (typeof value.held === "number") return false;
  const { kind } = value.field.reading;
  return kind === undefined ? !value.isMissing && !value.isNumber : !value.isNumber;
}

function holdsCodeText(value: unknown): boolean {
  return value instanceof Cell && typeof value.held === "string" && !value.text.includes("%");
}

export class Operators {
  /** Whether this run met a missing value, so that NaN stands for one. */
  sawMissing = false;
  /** Whether this run read a percentage as its fraction. */
  sawPercent = false;
  /** What `toFixed` and its like last gave, which is a computed number though it is text. */
  lastDigits: string | undefined;
  /** Whether the cells that the code takes are remembered, because an operator may get them from a variable. */
  tracksCells = false;
  looseCells: LooseCells | undefined;
  private readonly taken: Cell[] = [];
  /** The field whose missing cell went into arithmetic in this run. */
  private missingField: TypedField | undefined;
  /** The field whose missing cell made a function's result missing. Only a comparison warns of that. */
  private missingArgument: TypedField | undefined;
  private hasWarned = false;

  constructor(
    private readonly warn: (message: string, kind: string) => void = () => {},
    private readonly context = new CallContext(),
  ) {}

  startRun(): void {
    this.sawMissing = this.sawPercent = this.hasWarned = false;
    this.missingField = this.missingArgument = this.lastDigits = undefined;
    this.looseCells?.startRun();
    if (this.taken.length > 0) this.taken.length = 0;
  }

  /** Counts the row, if a missing cell has decided a result. */
  countMissing(field = this.missingField): void {
    if (!field || this.hasWarned) return;
    this.hasWarned = true;
    const name = mentionOf(field.name);
    const remedy = field.hasDates ? `test for it with isMissing(${name})` : `write (${name} || 0) to count it as 0`;
    this.warn(`a missing cell of ${quoted(field.name)} made a result empty or a test false; ${remedy}`, field.name);
  }

  /** Gives the code what a cell holds, and remembers where that came from. */
  take(cell: Cell): unknown {
    const isKnown = ({ field, text, form }: Cell): boolean =>
      field === cell.field && text === cell.text && form === cell.form;
    if (this.tracksCells && !this.taken.some(isKnown)) this.taken.push(cell);
    if (typeof cell.held === "string") this.looseCells?.remember(cell.field, cell.held);
    return cell.held;
  }

  /** The cell that a variable's value was taken from in this run, or else that value. */
  recall(value: unknown): unknown {
    let found: Cell | undefined;
    for (const cell of this.taken) {
      if (!Object.is(cell.held, value)) continue;
      if (!found || (found.isText && !cell.isText)) found = cell;
      else if (cell.text !== found.text) found.rival = cell;
      else if (cell.isDate && found.isDate && compareDates(cell.date().value, found.date().value) !== 0)
        throw found.unclearOrigin(cell);
      else if (typeof value === "string") found.addTwin(cell.field);
    }
    // Arithmetic on a missing cell gives NaN too, and its text is empty.
    if (found && value !== value && this.missingField && found.text !== "") found.rival ??= found;
    return found ?? (typeof value === "string" ? this.looseCells?.find(value) : undefined) ?? value;
  }

  /** Like `recall`, where a number's spelling does not matter. */
  recallUnlessNumber(value: unknown): unknown {
    return typeof value === "number" && value === value ? value : this.recall(value);
  }

  add(a: unknown, b: unknown): unknown {
    if (typeof a === "number" && typeof b === "number") return sum(a, b);
    if (isPlainText(a) || isPlainText(b)) return this.join(a, b);
    const [first, second] = [isJoined(a), isJoined(b)];
    if (first !== second && isDateOperand(first ? a : b) && !holdsCodeText(first ? b : a)) numberOf(first ? a : b);
    if (first || second || (holdsCodeText(a) && holdsCodeText(b))) return this.join(a, b);
    for (const cell of [a, b]) {
      if (!(cell instanceof Cell) || !holdsCodeText(cell) || !isCode(cell.text)) continue;
      if (typeof cell.number() === "bigint") continue;
      const name = mentionOf(cell.field.name);
      throw new CsvuError(`${quoted(cell.text)} in field ${quoted(cell.field.name)} could be added or joined`, {
        hint: `write num(${name}) to add it, or String(${name}) to join it`,
      });
    }
    return this.calculate(a, b, sum, (x, y) => x + y);
  }

  subtract(a: unknown, b: unknown): unknown {
    if (typeof a === "number" && typeof b === "number") return sum(a, -b);
    if (isDateOperand(a) || isDateOperand(b)) {
      if (this.lacks(a) || this.lacks(b)) return NaN;
      if (!isNumeric(a) && !isNumeric(b)) return (instantOf(dateOf(a, b)) - instantOf(dateOf(b, a))) / DAY;
    }
    return this.calculate(
      a,
      b,
      (x, y) => sum(x, -y),
      (x, y) => x - y,
    );
  }

  multiply(a: unknown, b: unknown): unknown {
    if (typeof a === "number" && typeof b === "number") return product(a, b);
    return this.calculate(a, b, product, (x, y) => x * y);
  }

  /** `byZero` says what a division by zero gives where the code has provided for one. */
  divide(a: unknown, b: unknown, byZero?: "NaN" | "native"): unknown {
    if (typeof a === "bigint" && typeof b === "bigint") return a / b;
    const [x, y] = [this.number(a), this.number(b)];
    return y === 0 && x === x ? this.divisionByZero(x / y, byZero) : quotient(x, y);
  }

  remainder(a: unknown, b: unknown, byZero?: "NaN" | "native"): unknown {
    if (this.number(b) === 0 && !this.lacks(a)) return this.divisionByZero(NaN, byZero);
    if (typeof a === "number" && typeof b === "number") return remainder(a, b);
    return this.calculate(a, b, remainder, (x, y) => x % y);
  }

  power(a: unknown, b: unknown): unknown {
    if (typeof a === "bigint" && typeof b === "bigint") return a ** b;
    const [x, y] = [this.number(a), this.number(b)];
    return x === x ? x ** y : NaN;
  }

  negate(value: unknown): unknown {
    return typeof value === "number" || typeof value === "bigint" ? -value : this.subtract(0, value);
  }

  number(value: unknown): number {
    if (typeof value === "number") return value;
    return this.lacks(value) ? NaN : Number(numberOf(value));
  }

  /** The argument of `Number`, which gives NaN for text and so can test a cell. */
  converted(value: unknown): unknown {
    if (!(value instanceof Cell)) return value;
    return this.lacks(value) ? NaN : value.isText ? value.held : (value.field.number(value.text) ?? value.held);
  }

  /** A compound assignment to a property. */
  update(object: Record<string, unknown>, key: string, change: (old: unknown) => unknown): unknown {
    return (object[key] = change(object[key]));
  }

  /** Negative if `a` comes first, and NaN if either is missing. */
  order(a: unknown, b: unknown, mayBeStored = false): number {
    if (typeof a === "number" && typeof b === "number" && a === a && b === b) return a < b ? -1 : a > b ? 1 : 0;
    const missing = isMissingOperand(a) ? a : b;
    if (!isMissingOperand(missing)) return orderOf(a, b, mayBeStored);
    if (!(missing instanceof Cell)) this.countMissing(this.missingField ?? this.missingArgument);
    else if (!missing.isText || isNumeric(a) || isNumeric(b)) this.countMissing(missing.field);
    return NaN;
  }

  equal(a: unknown, b: unknown, isLoose = false): boolean {
    if (typeof a === "number" && typeof b === "number" && a === a && b === b) return a === b;
    if (this.sawMissing && (a !== a || b !== b)) {
      const other = a === a ? a : b;
      if (other === "" || (isLoose && (other === null || other === undefined))) return true;
      this.countMissing();
    }
    return areEqual(a, b, isLoose);
  }

  /** The left side of `||` or `??`, where a missing number or date must give way. */
  present(value: unknown): unknown {
    if (!(value instanceof Cell)) return this.sawMissing && value !== value ? undefined : value;
    const isAbsent = !value.isExact && value.isMissing && (!value.isText || value.text.trim() !== "");
    return isAbsent ? undefined : this.take(value);
  }

  /** A value whose truth counts. A cell that is false, zero or missing by its type gives a value that is falsy. */
  tested(value: unknown): unknown {
    if (!(value instanceof Cell)) return value;
    const held = this.present(value) ?? "";
    return value.isExact || held === "" || typeof held !== "string" ? held : (value.field.falsy(value.text) ?? held);
  }

  /** A value that goes into text, where a missing one must not show as NaN. */
  text(value: unknown): unknown {
    if (value instanceof Cell) return value.held === value.held ? value.held : value.spelling;
    if (value === value || !this.sawMissing) return value;
    this.countMissing();
    return "";
  }

  /** An array before its `join`. */
  texts(value: unknown): unknown {
    if (!this.sawMissing || !Array.isArray(value)) return value;
    return value.map((item: unknown) => {
      const cell = item === item ? item : this.recall(item);
      return cell instanceof Cell && cell.rival ? "" : this.text(cell);
    });
  }

  /** The value before `toFixed` or its like, whose result is then known to be a number. */
  digits(value: unknown, method: "toFixed"): unknown {
    if (typeof value !== "number") return value;
    return {
      [method]: (...settings: [number]) =>
        value !== value && this.sawMissing ? this.text(value) : (this.lastDigits = value[method](...settings)),
    };
  }

  /** The argument of `new Date` or `Date.parse`, as ISO text if it is a date. */
  moment(value: unknown): unknown {
    if (value instanceof Cell && this.lacks(value)) return NaN;
    const isDate = isDateOperand(value) || (value instanceof Cell && value.field.hasDates);
    return isDate ? new Date(instantOf(dateOf(value))).toISOString() : heldBy(value);
  }

  /** Calls a function of `FUNCTIONS`. A missing result is NaN, like a missing number. */
  call(name: string, ...values: unknown[]): unknown {
    const called = FUNCTIONS.get(name)!;
    const result = called.call(
      this.context,
      values.map((value, at) => this.argument(value, called.kindAt(at, values.length))),
    );
    if (result !== undefined) return result;
    this.missingArgument ??= values.find((value): value is Cell => value instanceof Cell && value.isMissing)?.field;
    this.sawMissing = true;
    return NaN;
  }

  private argument(value: unknown, kind: Kind): unknown {
    if (!(value instanceof Cell)) return value;
    const { field, text } = value;
    if (value.isMissing) return null;
    if (kind === "date") return value.date();
    if (kind !== "number" && kind !== "any") return value.spelling;
    this.sawPercent ||= text.includes("%");
    if (kind === "number") return value.number();
    if (value.isText || field.reading.isCodes || field.reading.ambiguity) return this.take(new Cell(field, text, text));
    return field.reading.kind === "boolean" ? this.take(value) : field.meaning(text);
  }

  /** Whether an operand of arithmetic is missing. */
  private lacks(value: unknown): boolean {
    if (!isMissingOperand(value)) {
      this.sawPercent ||= value instanceof Cell && value.text.includes("%");
      return false;
    }
    if (value instanceof Cell) this.missingField ??= value.field;
    this.sawMissing ||= typeof value !== "number" && value !== undefined;
    return true;
  }

  /** Integers past 2^53 stay exact. The result is a BigInt only if it has to be, or if the code gave one. */
  private calculate(a: unknown, b: unknown, short: Calculation, long: LongCalculation): number | bigint {
    const x = this.lacks(a) ? NaN : numberOf(a);
    const y = this.lacks(b) ? NaN : numberOf(b);
    if ((typeof x === "number" && typeof y === "number") || !isWhole(x) || !isWhole(y))
      return short(Number(x), Number(y));
    const result = long(BigInt(x), BigInt(y));
    const isAsked = typeof a === "bigint" || typeof b === "bigint";
    return isAsked || !Number.isSafeInteger(Number(result)) ? result : Number(result);
  }

  private join(a: unknown, b: unknown): unknown {
    return (this.text(a) as string) + (this.text(b) as string);
  }

  private divisionByZero(result: number, byZero: "NaN" | "native" | undefined): number {
    if (byZero) return byZero === "NaN" ? NaN : result;
    throw new CsvuError(`the code gave ${result} in a division by zero`, { hint: DIVISION_HINT });
  }
}

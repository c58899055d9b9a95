// The reading of a column whose text a command rewrites.
import { Notes } from "../../core/diagnostics/index.js";
import { Header, RowBuffer, type Field, type Reading, type Table } from "../../core/table/index.js";
import { Classifier, commonType, hasDate, readDate, readNumber } from "../../core/values/index.js";

type Change = readonly [before: string, after: string];

const count = (text: string, mark: string): number => text.split(mark).length;
const digitGroups = (text: string): string | undefined => text.match(/\d+/g)?.join();

function keepsMark([before, after]: Change, mark: string): boolean {
  if (!readNumber(before) || !readNumber(after)) return true;
  const other = mark === "," ? "." : ",";
  return count(after, mark) === count(before, mark) && count(after, other) <= count(before, other);
}

/** A time that is cut off or added leaves the order as it was. */
function keepsOrder([before, after]: Change): boolean {
  if (!hasDate(readDate(before)) || !hasDate(readDate(after))) return true;
  return digitGroups(before)?.split(",", 2).join() === digitGroups(after)?.split(",", 2).join();
}

/** What still holds after these changes. An undefined member overrides the option too. */
function survivingSpelling(old: Reading, changes: readonly Change[], rewrite: (text: string) => string): Reading {
  const marks = old.decimalMark ? [old.decimalMark] : [".", ","];
  // The cells that the change affects may all come after the sample.
  const probes = marks.map((mark): Change => [`1${mark}250`, rewrite(`1${mark}250`)]);
  const hasMark = [...probes, ...changes].every((change) => marks.every((mark) => keepsMark(change, mark)));
  const hasOrder = changes.every(keepsOrder);
  return {
    ...old,
    ...(!hasMark && { decimalMark: undefined, borrowMark: undefined, hasBothMarks: false, ofRow: undefined }),
    ...(!hasOrder && { dateOrder: undefined, dottedOrder: undefined, isOrderGiven: false, ofRow: undefined }),
  };
}

/** The table's field, with the reading that its sample has once `rewrite` has changed every cell. */
export function rewrittenField(table: Table, index: number, rewrite: (text: string) => string): Field {
  const field = table.header.fields[index]!;
  function reading(): Reading {
    const old = table.header.reading(index);
    const cells = table.sample.map((row): Change => [row.text(index), rewrite(row.text(index))]);
    const changes = cells.filter(([before, after]) => before !== after);
    const spelling = survivingSpelling(old, changes, rewrite);
    if (changes.length === 0) return spelling;
    const owner = { name: table.name, header: new Header([field.name]), notes: new Notes() };
    const unknown = { type: undefined, kind: undefined, isCodes: false, isDeclared: false };
    const classifier = new Classifier(owner, 0, { ...spelling, ...unknown });
    const buffer = new RowBuffer(1, table.name);
    table.sample.forEach(({ line, origin }, at) => {
      const row = buffer.addCells([cells[at]![1]]);
      row.setPlace(line, origin);
      classifier.see(row);
    });
    buffer.dispose();
    const found = classifier.reading();
    const fitsType = old.isDeclared && commonType([old.type, found.type]) === old.type;
    return fitsType ? { ...found, type: old.type, isDeclared: true } : found;
  }
  let known: Reading | undefined;
  return { ...field, reading: () => (known ??= reading()) };
}

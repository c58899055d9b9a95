// Makes a filter, or the range of a table, grow and shrink with the data.
import { MAX_ROWS } from "../grid.js";
import { areaOf, rangeOf, type Area } from "./formula-references.js";
import { NONE, type EditPlan } from "./plan.js";
import { attribute, tagPattern, tagsIn, withAttribute } from "./sheet-pieces.js";

/** Replaces each element of that name, with its content. Such elements must not nest. */
export function replaceElements(xml: string, name: string, replace: (element: string) => string): string {
  let [result, from] = ["", 0];
  for (const { 0: text, 1: isEnd, 4: isEmpty, index } of tagsIn(xml, tagPattern(name))) {
    if (!isEnd) [result, from] = [result + xml.slice(from, index), index];
    if (isEnd || isEmpty)
      [result, from] = [result + replace(xml.slice(from, index + text.length)), index + text.length];
  }
  return result + xml.slice(from);
}

/** Whether the area starts at the header, or just under it, and has some of the data's columns. */
export function isOverData({ top, left, right }: Area, plan: EditPlan): boolean {
  return top <= plan.top + 1 && top >= plan.top && left < plan.left + plan.oldWidth && right >= plan.left;
}

function bottomAfter({ top, bottom }: Area, plan: EditPlan): number {
  const { oldBottom, newBottom } = plan;
  if (bottom === oldBottom) return Math.max(top, newBottom);
  // Spare rows at the end are filled before any is added.
  if (bottom > oldBottom)
    return bottom === MAX_ROWS ? bottom : Math.max(newBottom, bottom + Math.min(0, newBottom - oldBottom));
  if (plan.reordersRows) return Math.min(bottom, Math.max(top, newBottom));
  while (bottom > top && plan.lineAfter(bottom) === NONE) bottom--;
  return Math.max(top, plan.lineAfter(bottom));
}

/** What becomes of an area over the data; `undefined` if all of its columns are deleted. */
export function areaAfter(area: Area, plan: EditPlan): Area | undefined {
  const [oldRight, newRight] = [plan.left + plan.oldWidth - 1, plan.left + plan.sourceColumns.length - 1];
  const columns = area.right >= oldRight && (area.left <= plan.left || !plan.movesColumns) ? [area.left, newRight] : [];
  for (let column = area.left; column <= area.right; column++) columns.push(plan.columnAfter(column));
  const kept = columns.filter((column) => column !== NONE);
  if (kept.length === 0) return undefined;
  return { top: area.top, bottom: bottomAfter(area, plan), left: Math.min(...kept), right: Math.max(...kept) };
}

/** Gives an `autoFilter` a new area. Each condition stays with its column. */
export function movedFilter(filter: string, area: Area, plan: EditPlan): string {
  const old = areaOf(attribute(filter, "ref") ?? "");
  if (rangeOf(old) !== rangeOf(area)) filter = withAttribute(filter, "ref", rangeOf(area));
  if (!plan.movesColumns) return filter;
  return replaceElements(filter, "filterColumn", (condition) => {
    const column = plan.columnAfter(old.left + Number(attribute(condition, "colId")));
    return column === NONE ? "" : withAttribute(condition, "colId", String(column - area.left));
  });
}

/** The record of the last sort is no longer true once rows or columns have moved, and may lie outside its table. */
export function withoutSortState(xml: string, plan: EditPlan): string {
  return plan.movesRows || plan.movesColumns ? replaceElements(xml, "sortState", () => "") : xml;
}

/** Updates the filters in what follows a sheet's rows. */
export function resizedFilters(tail: string, plan: EditPlan): string {
  return replaceElements(withoutSortState(tail, plan), "autoFilter", (filter) => {
    const old = areaOf(attribute(filter, "ref") ?? "");
    if (!isFilterOfData(old, plan)) return filter;
    const area = areaAfter(old, plan);
    return area ? movedFilter(filter, area, plan) : "";
  });
}

/** A filter on whole columns starts above the header if there is a title. */
export function isFilterOfData(area: Area, plan: EditPlan): boolean {
  return isOverData(area.top < plan.top && area.bottom >= plan.top ? { ...area, top: plan.top } : area, plan);
}

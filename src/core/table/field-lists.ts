// Lists of fields: `id,name`, `2-5`, `city..zip` and `temp_*`. A list becomes references that `Header.indexOf` takes.
// An item that fits no field is passed on as it is, so the command can report it or pass over it.
import { looseName, type Header } from "./header.js";

/** The headers of a step's inputs. Ranges and globs are read against the first. */
export type Headers = readonly [Header, ...Header[]];

/** The field's name, or its number where the name is repeated. */
function referenceTo(header: Header, index: number): string {
  const [name, number] = [header.names[index]!, String(index + 1)];
  return header.exactly(name).length > 1 && !header.has(number) ? number : name;
}

function between(header: Header, first: number, last: number): string[] {
  const step = first <= last ? 1 : -1;
  return Array.from({ length: Math.abs(last - first) + 1 }, (_, at) => referenceTo(header, first + at * step));
}

/** `2-5`, `3-` or `-3`. */
function numberRange(item: string, header: Header): string[] | undefined {
  const [, from, to] = /^([1-9]\d*)?-([1-9]\d*)?$/.exec(item) ?? [];
  if (!from && !to) return undefined;
  const [first, last] = [Number(from ?? 1), Number(to ?? Math.max(header.width, Number(from)))];
  if (Math.min(first, last) > header.width) return [item];
  const found = between(header, Math.min(first, header.width) - 1, Math.min(last, header.width) - 1);
  return Math.max(first, last) > header.width ? [...found, item] : found;
}

/** `city..zip`, `city..` or `..zip`. The names may hold dots themselves. */
function nameRange(item: string, header: Header): string[] | undefined {
  let unknownEnd: string | undefined;
  for (let at = item.indexOf(".."); at >= 0 && item !== ".."; at = item.indexOf("..", at + 1)) {
    const [from, to] = [item.slice(0, at), item.slice(at + 2)];
    const [first, last] = [from ? header.find(from) : 0, to ? header.find(to) : header.width - 1];
    if (first >= 0 && last >= 0) return between(header, first, last);
    if (from && to && (first >= 0 || last >= 0)) unknownEnd ??= first < 0 ? from : to;
  }
  return unknownEnd === undefined ? undefined : [unknownEnd];
}

/** The text between two stars is taken where it first fits and never tried again, so matching stays quick. */
function globSource(glob: string): string {
  const [first, ...rest] = glob
    .split("*")
    .map((part) => part.replace(/[$()+.[\\\]^{|}]/g, "\\$&").replaceAll("?", "."));
  const last = rest.length > 0 ? `.*${rest.pop()}` : "";
  return `^${first}${rest.map((part, at) => `(?=(?<p${at}>.*?${part}))\\k<p${at}>`).join("")}${last}$`;
}

/** As with a name, case and surrounding spaces count only if something matches with them. */
function globMatches(item: string, header: Header): string[] | undefined {
  if (!/[*?]/.test(item)) return undefined;
  for (const fold of [(name: string): string => name, looseName]) {
    const pattern = new RegExp(globSource(fold(item)), "su");
    const found = header.indexes().filter((index) => pattern.test(fold(header.names[index]!)));
    if (found.length > 0) return found.map((index) => referenceTo(header, index));
  }
  return undefined;
}

function isName(text: string, headers: Headers): boolean {
  return headers.some((header) => header.has(text));
}

/** The fields that one item of a list stands for. */
export function expandItem(item: string, headers: Headers): string[] {
  if (isName(item, headers)) return [item];
  const [header] = headers;
  const text = item.trim();
  return numberRange(text, header) ?? globMatches(text, header) ?? nameRange(text, header) ?? [text];
}

/** Splits at commas, except those inside an item that `isWhole` accepts: by default, a field's name. */
export function listItems(
  list: string,
  headers: Headers,
  isWhole = (item: string): boolean => isName(item, headers),
): string[] {
  const pieces = list.split(",");
  if (pieces.length === 1) return pieces;
  const mostCommas = ({ names }: Header): number =>
    names.reduce((most, name) => Math.max(most, name.split(",").length - 1), 0);
  // An item may be a range or a pair, which holds two names.
  const longest = 1 + 2 * Math.max(...headers.map(mostCommas));
  const isRange = (item: string): boolean =>
    item.includes("..") && item.split("..").every((end) => isName(end, headers));
  const items: string[] = [];
  for (let at = 0, count; at < pieces.length; at += count) {
    const joined = (length: number): string => pieces.slice(at, at + length).join(",");
    count = Math.min(longest, pieces.length - at);
    while (count > 1 && !isWhole(joined(count)) && !isRange(joined(count))) count--;
    items.push(joined(count));
  }
  return items;
}

/** The fields of a list, each once, in the order given. */
export function expandFields(list: string, headers: Headers): string[] {
  return [...new Set(listItems(list, headers).flatMap((item) => expandItem(item, headers)))];
}

/** For sort keys. An item's `-`, `+` or `~` goes to each field that it stands for. */
export function expandSignedFields(list: string, headers: Headers): string[] {
  const signOf = (item: string): string => (isName(item, headers) ? "" : (/^\s*[-+~]/.exec(item)?.[0] ?? ""));
  const isWhole = (item: string): boolean => isName(item.slice(signOf(item).length), headers);
  return listItems(list, headers, isWhole).flatMap((item) => {
    const sign = signOf(item);
    return expandItem(item.slice(sign.length), headers).map((name) => sign.trim() + name);
  });
}

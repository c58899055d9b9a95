// Loads the kernel and holds the views of its memory, which all rows of a thread share.
import { KERNEL_BASE64 } from "../../generated/kernel.js";

/** Pointers and lengths are plain numbers; `assembly/` documents each function. */
export interface Kernel {
  addKeyedRows(
    slots: number,
    mask: number,
    list: number,
    done: number,
    count: number,
    rows: number,
    packed: number,
    id: number,
    idLimit: number,
    next: number,
    limit: number,
    indexes: number,
    view: number,
    width: number,
    firstKey: number,
  ): number;
  addKeys(
    slots: number,
    mask: number,
    list: number,
    done: number,
    count: number,
    ids: number,
    added: number,
    entries: number,
    id: number,
    idLimit: number,
    next: number,
    limit: number,
    areCanonical: number,
  ): number;
  appendTextKey(target: number, start: number, end: number, flip: number): number;
  cellShapes(cells: number, count: number, shapes: number): number;
  checkRecords: Kernel["scan"];
  compareBytes(a: number, aLength: number, b: number, bLength: number): number;
  copyCell(cell: number, target: number, source: number, length: number): void;
  copyRow(row: number, width: number, copy: number, target: number, limit: number): number;
  partitionKeys(start: number, end: number, block: number): number;
  equalBytes(a: number, b: number, length: number): number;
  fillFromKeys(
    slots: number,
    mask: number,
    list: number,
    done: number,
    count: number,
    reach: number,
    rows: number,
    stride: number,
    view: number,
    targets: number,
    width: number,
  ): number;
  findKeys(slots: number, mask: number, list: number, count: number, ids: number): void;
  findWord(start: number, last: number, wanted: number, ignored: number): number;
  gatherRecords(entries: number, count: number, target: number, limit: number): number;
  isAscii(start: number, end: number): number;
  jsonForm(start: number, end: number): number;
  jsonKinds(start: number, end: number, isString: number): number;
  listGroups(start: number, end: number, list: number): void;
  listRecords(start: number, end: number, entry: number): number;
  listCells(rows: number, count: number, field: number, list: number): void;
  listCellsWithWords(cells: number, count: number, words: number, wordsEnd: number, found: number): number;
  listSlots(first: number, stride: number, count: number, list: number): void;
  listEntries(entry: number, count: number, list: number): number;
  listKeys(
    rows: number,
    count: number,
    fields: number,
    width: number,
    list: number,
    target: number,
    limit: number,
  ): number;
  loadHead(head: number): void;
  mergeRecords(heads: number, headCount: number, entries: number, most: number): number;
  nearHashOfEntry(hash: number, entry: number, width: number): number;
  nearHashWith(hash: number, start: number, end: number, asText: number): number;
  packJsonRecords(
    at: number,
    firstLine: number,
    hasCommas: number,
    levels: number,
    maxRecord: number,
    root: number,
    row: number,
    width: number,
    kinds: number,
    scratch: number,
    list: number,
    listLimit: number,
    target: number,
    limit: number,
  ): number;
  packRow(row: number, width: number, packed: number, limit: number): number;
  packRows(
    rows: number,
    count: number,
    indexes: number,
    view: number,
    width: number,
    packed: number,
    limit: number,
  ): number;
  placeEntries(entry: number, count: number, bits: number, partitions: number, sizes: number): void;
  probeKey(slots: number, mask: number, start: number, length: number): number;
  projectRow(row: number, indexes: number, width: number, view: number): void;
  readDates(
    cells: number,
    count: number,
    instants: number,
    forms: number,
    kinds: number,
    order: number,
    dottedOrder: number,
    firstYear: number,
    rules: number,
  ): void;
  projectRows(rows: number, count: number, indexes: number, width: number, view: number): void;
  readNumbers(
    cells: number,
    count: number,
    units: number,
    kinds: number,
    scales: number,
    mark: number,
    groupMark: number,
    rules: number,
  ): number;
  rehashKeys(oldSlots: number, oldCount: number, slots: number, mask: number): void;
  repeatAllEdits(
    slots: number,
    mask: number,
    row: number,
    stride: number,
    count: number,
    field: number,
    target: number,
    limit: number,
  ): number;
  repeatEdits(slots: number, mask: number, row: number, field: number, target: number): number;
  rowBytes(row: number, width: number): number;
  scan(
    from: number,
    to: number,
    firstSlot: number,
    maxRows: number,
    width: number,
    separator: number,
    quote: number,
    stopByte: number,
    emptyTail: number,
    maxRecord: number,
    firstLine: number,
    originBase: number,
    list: number,
    headerLength: number,
    headerStart: number,
  ): number;
  scatterEntries(entry: number, count: number, partitions: number, targets: number): void;
  showKey(entry: number, row: number, width: number): void;
  sortRecords(entries: number, count: number, spare: number, counts: number): void;
  stageCells(stage: number, list: number, end: number): number;
  stageItems(stage: number, item: number, end: number, numbers: number): number;
  stageKey(stage: number, start: number, length: number, group: number): number;
  stageRows(rows: number, count: number, width: number, target: number, limit: number, keepsEmpty: number): number;
  storeEntry(entry: number, id: number, start: number, length: number): void;
  storeKey(record: number, key: number, length: number): void;
  touchList(slots: number, mask: number, list: number, count: number, reach: number): number;
  touchRecords(entries: number, count: number): number;
  unpackRow(packed: number, row: number): number;
  unpackRows(packed: number, end: number, slot: number, maxRows: number, width: number): number;
  unstageRows(
    at: number,
    end: number,
    slot: number,
    maxRows: number,
    width: number,
    line: number,
    origin: number,
    linesBefore: number,
  ): number;
  writeJsonRow(row: number, parts: number, target: number, limit: number, keepsEmpty: number): number;
  writeRow(
    row: number,
    width: number,
    target: number,
    limit: number,
    separator: number,
    quote: number,
    style: number,
    header: number,
  ): number;
  writeRows(
    rows: number,
    count: number,
    indexes: number,
    view: number,
    width: number,
    target: number,
    limit: number,
    separator: number,
    quote: number,
    style: number,
    header: number,
  ): number;
  readLongNumber(start: number, end: number, mark: number): number;
  writeScaled(units: number, scale: number, at: number, mark: number): number;
}

// Node's type definitions leave WebAssembly to the DOM library.
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernel };
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): number };
};

/** Node's buffers have these, without the argument checks of `toString` and `write` that cost more than a cell. */
interface HeapBytes extends Buffer {
  latin1Slice(start: number, end: number): string;
  utf8Slice(start: number, end: number): string;
  utf8Write(text: string, at: number, maxLength: number): number;
}

/** The index in `ints` of a kernel function's further results. */
export const RESULTS = 16;
/** The size of the line and origin that stand before a row's cells. */
export const SLOT_HEAD = 16;
/** Means that there is no quote or comment character. This byte never occurs in UTF-8. */
export const NO_BYTE = 0xff;
/** How a cell is written in JSON. A `key` is a string even when empty, and a `raw` cell is JSON already. */
export const JsonForm = { string: 0, number: 1, boolean: 2, key: 3, raw: 4, end: 5 } as const;
export const WriteStyle = { alwaysQuote: 1, quoteEmpty: 2, crlf: 4 } as const;

const PAGE = 65_536;
/** Below 2 GiB, every address is a positive 32-bit integer. */
export const MAX_HEAP = 2 ** 31 - PAGE;

// Pages that are never touched cost nothing, while each growth makes V8 collect garbage. So does starting at 32 MiB.
const memory = new WebAssembly.Memory({ initial: 448 });

export const kernel: Kernel = {
  ...new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNEL_BASE64, "base64")), { env: { memory } })
    .exports,
};

// Any allocation may replace these views, so never keep one, or a subarray of one, across a call that allocates.
export let bytes = Buffer.from(memory.buffer) as HeapBytes;
export let ints = new Int32Array(memory.buffer);
export let doubles = new Float64Array(memory.buffer);
export let bigints = new BigInt64Array(memory.buffer);

export function growHeap(size: number): void {
  if (size <= bytes.length) return;
  const wanted = Math.min(MAX_HEAP, Math.max(size, bytes.length * 4));
  memory.grow(Math.ceil((wanted - bytes.length) / PAGE));
  bytes = Buffer.from(memory.buffer) as HeapBytes;
  ints = new Int32Array(memory.buffer);
  doubles = new Float64Array(memory.buffer);
  bigints = new BigInt64Array(memory.buffer);
}

/** Writes text as UTF-8, for which three bytes a character must be free, and returns where it ends. */
export function writeText(text: string, at: number): number {
  const length = text.length;
  if (length <= 24) {
    const target = bytes;
    let done = 0;
    for (let code; done < length && (code = text.charCodeAt(done)) < 0x80; done++) target[at + done] = code;
    if (done === length) return at + length;
  }
  return at + bytes.utf8Write(text, at, length * 3);
}

/** Reads a 32-bit integer at any address. */
export function intAt(at: number): number {
  return bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
}

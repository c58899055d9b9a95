// The kernel: the loops that touch every byte, in AssemblyScript with WebAssembly SIMD.
//
// It owns no memory and keeps no state. JavaScript allocates in the one shared heap and passes pointers. Every
// allocation ends in slack, so these loops may read and write up to 64 bytes past the end of their data.
//
// All functions agree on one form of a row: a *slot*. It holds two f64 (the row's line, and the offset of its record
// in the input), then a pair of u32 for each cell: where its value starts and ends. A value is plain UTF-8, with
// no quotes or escapes left in it. A pointer to a row points at its first pair.

export { listGroups, partitionKeys, stageCells, stageItems, stageKey } from "./buckets";
export { compareBytes, copyCell, equalBytes, isAscii } from "./bytes";
export { checkRecords } from "./check-records";
export { readDates } from "./dates";
export { findWord, listCellsWithWords } from "./find";
export { jsonForm, writeJsonRow } from "./json";
export { jsonKinds, packJsonRecords } from "./json-records";
export { addKeys, findKeys, listCells, listEntries, listKeys, showKey, touchList } from "./key-lists";
export { placeEntries, scatterEntries } from "./partitions";
export { addKeyedRows, fillFromKeys } from "./keyed-rows";
export { probeKey, rehashKeys, storeEntry } from "./keys";
export { readLongNumber } from "./long-number";
export { repeatAllEdits, repeatEdits } from "./memo";
export { gatherRecords, loadHead, mergeRecords } from "./merge";
export { nearHashOfEntry, nearHashWith } from "./near-hash";
export { readNumbers } from "./numbers";
export {
  copyRow,
  listSlots,
  packRow,
  packRows,
  projectRow,
  projectRows,
  rowBytes,
  unpackRow,
  unpackRows,
} from "./rows";
export { scan } from "./scan";
export { cellShapes } from "./shapes";
export { appendTextKey, listRecords, sortRecords, storeKey, touchRecords } from "./sort";
export { stageRows, unstageRows } from "./staging";
export { writeScaled } from "./write-number";
export { writeRow, writeRows } from "./write";

// YAML as a list of mappings, whose values are spelled as in JSON.
import { usageError } from "../../../core/diagnostics/index.js";
import { bytes } from "../../../core/kernel/index.js";
import type { Row } from "../../../core/table/index.js";
import type { OutBuffer } from "../../output/out-buffer.js";
import { keepingSpelling } from "../../output/typing/spelling.js";
import type { StartTable, WriteSetup } from "../contract.js";
import type { FormOf, Member } from "../json/members.js";
import type { Piece } from "../json/row-template.js";
import { rowWriter } from "../json/writer.js";

/** Text that cannot be a plain scalar. */
const SYNTAX = /^$|^[\s,[\]{}#&*!|>'"%@`]|^[-?:](?: |$)|: | #|[\s:]$|[\p{Cc}\u2028\u2029\uFEFF\uFFFE\uFFFF]/u;
/** Text that YAML 1.1 or 1.2 reads as something other than a string. */
const WORD = /^(?:~|null|true|false|y|n|yes|no|on|off|<<|=|[-+]?\.(?:inf|nan))$/i;
const NUMBER_OR_DATE =
  /^[-+]?(?:[\d.][\d_:.]*(?:e[-+]?\d+)?|e[-+]?\d+|0[box][\da-f_]+)$|^\d{4}-\d\d?-\d\d?(?:$|[T\s]+\d)/i;
/** What JSON leaves as it is, but YAML forbids or reads as a line break. */
const UNPRINTABLE = /[\x7F-\x9F\u2028\u2029\uFEFF\uFFFE\uFFFF]/g;
/** A line's key, and a value that is a number, an array or an object. */
const BARE_VALUE = /^([- ]*(?:"(?:[^"\\]|\\.)*"|(?:[^"\s](?:(?!: ).)*)?): )([-\d[{].*)/s;
const STRING_OR_POWER = /"(?:[^"\\]|\\.)*"|(?<![\d.])(\d+)(\.\d+)?e([-+]?)(\d+)/gi;
/** A longer key has to be marked with `?`. */
const MAX_IMPLICIT_KEY = 1000;

function label(name: string, indent: string): string {
  const key = SYNTAX.test(name) || WORD.test(name) || NUMBER_OR_DATE.test(name) ? JSON.stringify(name) : name;
  return key.length > MAX_IMPLICIT_KEY ? `? ${key}\n${indent}:` : `${key}:`;
}

function mappingPieces({ children }: Member, formOf: FormOf, indent: string, lead = indent): Piece[] {
  return [...children.values()].flatMap((member, position) => {
    const { key, index } = member;
    const form = index === undefined ? undefined : formOf(index);
    const value =
      form === undefined
        ? ["\n", ...mappingPieces(member, formOf, `${indent}  `)]
        : [" ", { index: index!, form }, "\n"];
    return [position === 0 ? lead : indent, label(key, indent), ...value];
  });
}

function itemPieces(root: Member, formOf: FormOf): Piece[] {
  return root.children.size === 0 ? ["- {}\n"] : mappingPieces(root, formOf, "  ", "- ");
}

/** Rewrites the last `length` bytes if need be. Such characters are always within quotes. */
function escapeUnprintable(buffer: OutBuffer, length: number): void {
  const start = buffer.next - length;
  let at = start;
  while (at < buffer.next && bytes[at]! < 0x7f) at++;
  if (at === buffer.next) return;
  const text = bytes.utf8Slice(at, buffer.next);
  buffer.next = at;
  buffer.text(text.replace(UNPRINTABLE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`));
}

function hasExponent(row: Row, index: number): boolean {
  for (let at = row.start(index), end = row.end(index); at < end; at++) if ((bytes[at]! | 0x20) === 0x65) return true;
  return false;
}

/**
 * YAML 1.1 reads `1e3` as text, and 1.2 reads it as a number. A cell is quoted, and a number in an array becomes
 * `1.0e+3`.
 */
function withSafeExponents(line: string): string {
  return line.replace(BARE_VALUE, (_, key: string, value: string) => {
    const numeric = value.replace(
      STRING_OR_POWER,
      (all, whole?: string, fraction: string = ".0", sign: string = "", power: string = "") =>
        whole === undefined || (all.includes(".") && sign) ? all : `${whole}${fraction}e${sign || "+"}${power}`,
    );
    return key + (numeric === value || /^[[{]/.test(value) ? numeric : `"${value}"`);
  });
}

function rewriteLines(buffer: OutBuffer, length: number, rewrite: (line: string) => string): void {
  const text = bytes.utf8Slice(buffer.next - length, buffer.next);
  buffer.next -= length;
  buffer.text(text.split("\n").map(rewrite).join("\n"));
}

export function yamlWriter(setup: WriteSetup): StartTable {
  const { buffer, options } = setup;
  if (options.outputJsonKey !== undefined)
    throw usageError("YAML is written as a list, which has no keys", "give --to json, or leave out --json-key");
  return (names, _, fields) =>
    keepingSpelling(setup, fields, (columns) => {
      const write = rowWriter(setup, { names, fields, keyField: undefined }, columns, "", itemPieces);
      const numbers = [...columns.keys()].filter(
        (index) => columns[index]!.type === "number" || fields[index]!.storedAs === "json",
      );
      let isEmpty = true;
      return {
        row(row) {
          const before = buffer.length;
          isEmpty = false;
          write(row);
          escapeUnprintable(buffer, buffer.length - before);
          if (options.nest || numbers.some((index) => hasExponent(row, index)))
            rewriteLines(buffer, buffer.length - before, withSafeExponents);
        },
        end: () => buffer.text(isEmpty ? "[]\n" : ""),
      };
    });
}

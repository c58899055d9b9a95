// A table that is changed cannot be a view, so it holds NULL for a column with cells of unknown value.
import { foldAscii } from "../../core/table/index.js";
import type { HeldTable } from "./loader.js";
import { targetsOf, type Statement } from "./statements.js";

/** These reach columns without naming them. */
const ANY_COLUMN = new Set(["returning", "columns", "natural", "#"]);

/** Throws unless the statement surely leaves such columns alone: it names the table only to change it, and never them. */
export function assertKnownCells(statement: Statement, { source, columns }: HeldTable): void {
  const unknown = columns.filter((column) => column.unknown);
  if (unknown.length === 0) return;
  const { tokens } = statement;
  const isTable = (name: string): boolean => source.names.some((own) => foldAscii(own) === foldAscii(name));
  const targets = targetsOf(statement).filter(({ name, verb }) => isTable(name) && verb !== "define");
  const mentions = tokens.filter(({ name }, at) => isTable(name) && tokens[at + 1]?.word !== ".");
  if (mentions.length === 0) return;
  const named = unknown.find((column) => tokens.some(({ name }) => foldAscii(name) === foldAscii(column.name)));
  const isAlter = tokens[0]!.word === "alter";
  if (named || mentions.length > (isAlter ? 1 : targets.length) || tokens.some(({ word }) => ANY_COLUMN.has(word)))
    throw (named ?? unknown[0]!).unknown!;
}

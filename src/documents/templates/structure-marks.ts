// A mark is a random string that carries a document's structure through a template engine, which treats it as text.
import { randomInt } from "node:crypto";
import { CsvuError } from "../../core/diagnostics/index.js";
import type { Compile, Syntax, Template } from "./template.js";

/** Private-use characters have no case, are not spaces or letters, and are not part of any placeholder syntax. */
const FIRST_MARK_CHARACTER = 0xe000;
const MARK_CHARACTERS = 4096;
const ANY_MARK_CHARACTER = /[\ue000-\uefff]/g;

/** A new mark. It is random, so that not even an unescaped cell can hold it. */
export function newMark(): string {
  return String.fromCharCode(...Array.from({ length: 6 }, () => FIRST_MARK_CHARACTER + randomInt(MARK_CHARACTERS)));
}

/** A list of items that are represented by marks in a text. */
export class MarkedItems<Item> {
  private readonly items: Item[] = [];
  private readonly mark = newMark();
  private readonly pattern = new RegExp(`${this.mark}(..)`);

  /** Gives the mark that stands for the item. */
  add(item: Item): string {
    const index = this.items.push(item) - 1;
    const digits = [Math.floor(index / MARK_CHARACTERS), index % MARK_CHARACTERS];
    return this.mark + String.fromCharCode(...digits.map((digit) => FIRST_MARK_CHARACTER + digit));
  }

  /** Splits a text at its marks. Texts and items alternate in the result. */
  split(text: string): (string | Item)[] {
    const digit = (digits: string, at: number): number => digits.charCodeAt(at) - FIRST_MARK_CHARACTER;
    return text
      .split(this.pattern)
      .map((piece, at) => (at % 2 ? (this.items[digit(piece, 0) * MARK_CHARACTERS + digit(piece, 1)] ?? "") : piece));
  }
}

function hidingMarks<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (error instanceof CsvuError) error.message = error.message.replace(ANY_MARK_CHARACTER, "");
    throw error;
  }
}

/** Compiles a source that has marks, and keeps them out of the messages that quote it. */
export function compileMarked(syntax: Syntax, ...args: Parameters<Compile>): Template {
  const template = hidingMarks(() => syntax.compile(...args));
  return { used: template.used, render: (scope) => hidingMarks(() => template.render(scope)) };
}

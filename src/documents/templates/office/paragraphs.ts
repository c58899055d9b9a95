// The text of a paragraph as its reader sees it, however the word processor has cut it into runs.
import type { Vocabulary } from "./format.js";
import { isElement, type Element } from "../../../support/xml/index.js";

/** A piece of a paragraph's text: child `index` of `parent`. A line break is "\n". */
interface Piece {
  readonly parent: Element;
  readonly index: number;
  readonly text: string;
}

/** Includes the paragraphs of text boxes and notes, each after the paragraph that contains it. */
export function paragraphsIn(node: Element, vocabulary: Vocabulary): Element[] {
  const kind = vocabulary.kinds.get(node.name);
  if (kind === "ignored") return [];
  const inner = node.children.filter(isElement).flatMap((child) => paragraphsIn(child, vocabulary));
  return kind === "paragraph" ? [node, ...inner] : inner;
}

function piecesOf(parent: Element, vocabulary: Vocabulary): Piece[] {
  return parent.children.flatMap((node, index) => {
    if (!isElement(node)) return vocabulary.textElements.has(parent.name) ? [{ parent, index, text: node }] : [];
    const kind = vocabulary.kinds.get(node.name);
    if (kind === "line-break") return [{ parent, index, text: "\n" }];
    return kind === "paragraph" || kind === "ignored" ? [] : piecesOf(node, vocabulary);
  });
}

export function textOf(paragraph: Element, vocabulary: Vocabulary): string {
  return piecesOf(paragraph, vocabulary)
    .map((piece) => piece.text)
    .join("");
}

/** Keeps the length of the text. */
export function withStraightQuotes(text: string): string {
  return text.replace(/[“”„‟]/g, '"').replace(/[‘’‚‛]/g, "'");
}

/** Moves each placeholder, with straight quotes, into the run of its first character. Returns whether there was one. */
export function gatherPlaceholders(paragraph: Element, vocabulary: Vocabulary, placeholders: RegExp): boolean {
  const text = textOf(paragraph, vocabulary);
  const matches = [...withStraightQuotes(text).matchAll(placeholders)];
  if (matches.length === 0) return false;

  const characters = text.split("");
  for (const { 0: placeholder, index } of matches) {
    characters.fill("", index, index + placeholder.length)[index] = placeholder.replaceAll("\n", " ");
  }
  let start = 0;
  for (const { parent, index, text: before } of piecesOf(paragraph, vocabulary)) {
    const after = characters.slice(start, (start += before.length)).join("");
    // A line break stays an element, unless it was inside a placeholder.
    if (after !== before) parent.children[index] = after;
  }
  return true;
}

// Follows the block structure of GitHub's Markdown line by line, as far as it decides where a table can be.

interface TextLine {
  /** Without its indentation, and the marks of the lists and quotations around it. */
  readonly text: string;
  /** Whether it continues the paragraph or table of the line above. */
  readonly continues: boolean;
}

const CODE_INDENT = 4;
const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,})/;
const HEADING_OR_RULE = /^(?:#{1,6}(?:\s|$)|([-*_])\s*(?:\1\s*){2,}$)/;
const QUOTE_MARK = /^ {0,3}> ?/;
const LIST_MARK = /^ {0,3}(?:[-+*]|\d{1,9}[.)])(?: {1,4}(?! )| |$)/;
const BLANK = /^\s*$/;
const BLOCK_TAGS =
  "address|article|aside|base|basefont|blockquote|body|caption|center|col|colgroup|dd|details|dialog|dir|div|dl|dt|" +
  "fieldset|figcaption|figure|footer|form|frame|frameset|h[1-6]|head|header|hr|html|iframe|legend|li|link|main|menu|" +
  "menuitem|nav|noframes|ol|optgroup|option|p|param|section|summary|table|tbody|td|tfoot|th|thead|title|tr|track|ul";
/** How each kind of HTML block starts, and what its last line has. */
const HTML_BLOCKS: readonly (readonly [RegExp, RegExp])[] = [
  [/^<(?:pre|script|style|textarea)(?:[\s>]|$)/i, /<\/(?:pre|script|style|textarea)>/i],
  [/^<!--/, /-->/],
  [/^<\?/, /\?>/],
  [/^<!\[CDATA\[/, /\]\]>/],
  [/^<![A-Z]/, />/],
  [new RegExp(`^</?(?:${BLOCK_TAGS})(?:\\s|/?>|$)`, "i"), BLANK],
];
const LONE_TAG = /^<\/?[a-z][a-z\d-]*(?:\s[^<>]*|\/)?>\s*$/i;
/** Deeper marks are text, which keeps the work for a line linear in its length. */
const MAX_DEPTH = 100;

function indentOf(line: string): number {
  return line.search(/[^ ]|$/);
}

function withoutLeadingTabs(line: string): string {
  return line.replace(/^[ \t>]+/, (lead) =>
    lead.split("\t").reduce((done, piece) => done + " ".repeat(4 - (done.length % 4)) + piece),
  );
}

export class Blocks {
  /** The open quotations and list items. An item is known by how far it indents its content. */
  private readonly containers: ("quote" | number)[] = [];
  /** Inside fenced code or HTML, what its last line matches. */
  private closer: RegExp | undefined;
  private afterText = false;

  /** Undefined for a line that is not part of a paragraph or table. */
  read(line: string, inTable: boolean): TextLine | undefined {
    const depth = this.containers.length;
    let rest = this.leave(withoutLeadingTabs(line));
    let continues = this.afterText;
    this.afterText = false;
    if (this.containers.length < depth) [this.closer, continues] = [undefined, false];
    if (this.closer) {
      if (this.closer.test(rest)) this.closer = undefined;
      return undefined;
    }
    for (let mark; (mark = this.enter(rest)); continues = false) rest = rest.slice(mark.length);
    const indent = indentOf(rest);
    const text = rest.slice(indent);
    const inParagraph = continues && !inTable;
    if (BLANK.test(text) || (indent >= CODE_INDENT ? !inParagraph : this.startsOther(text, inParagraph)))
      return undefined;
    this.afterText = true;
    return { text, continues };
  }

  /** Removes the marks of the containers that continue, and closes the others. */
  private leave(line: string): string {
    let rest = line;
    for (const [depth, container] of this.containers.entries()) {
      const length = container === "quote" ? QUOTE_MARK.exec(rest)?.[0].length : container;
      if (length === undefined || (container !== "quote" && indentOf(rest) < length && !BLANK.test(rest))) {
        this.containers.length = depth;
        break;
      }
      rest = rest.slice(length);
    }
    return rest;
  }

  /** Gives the mark of the container that starts here, if one does. */
  private enter(rest: string): string | undefined {
    if (this.containers.length >= MAX_DEPTH) return undefined;
    const quote = QUOTE_MARK.exec(rest)?.[0];
    const mark = quote ?? LIST_MARK.exec(rest)?.[0];
    if (mark === undefined || HEADING_OR_RULE.test(rest.trimStart())) return undefined;
    this.containers.push(quote ? "quote" : mark.length);
    return mark;
  }

  private startsOther(text: string, inParagraph: boolean): boolean {
    const fence = FENCE.exec(text)?.[0];
    if (fence) this.closer = new RegExp(`^ {0,3}${fence[0]}{${fence.length},}\\s*$`);
    if (!text.startsWith("<")) return fence !== undefined || HEADING_OR_RULE.test(text);
    const end =
      HTML_BLOCKS.find(([start]) => start.test(text))?.[1] ?? (!inParagraph && LONE_TAG.test(text) ? BLANK : undefined);
    if (end && !end.test(text)) this.closer = end;
    return end !== undefined;
  }
}

// Parses a query's tokens into a tree.
import { malformed, type Term, type Token } from "./terms.js";

export type Query =
  | { readonly kind: "term"; readonly term: Term }
  | { readonly kind: "not"; readonly part: Query }
  | { readonly kind: "all" | "any"; readonly parts: readonly Query[] };

const MAX_DEPTH = 200;

function joined(kind: "all" | "any", parts: readonly Query[]): Query {
  return parts.length === 1 ? parts[0]! : { kind, parts };
}

class Parser {
  private at = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly anyIsEnough: boolean,
  ) {}

  whole(): Query {
    if (this.tokens.length === 0) throw malformed("is empty", "give a word, or a term such as id=7");
    const query = this.alternatives(0);
    if (this.next) throw malformed("has a ) that closes nothing");
    return query;
  }

  private get next(): Token | undefined {
    return this.tokens[this.at];
  }

  private take(token: Token): boolean {
    if (this.next !== token) return false;
    this.at++;
    return true;
  }

  private alternatives(depth: number): Query {
    const parts = [this.sideBySide(depth)];
    while (this.take("OR")) parts.push(this.sideBySide(depth));
    return joined("any", parts);
  }

  private sideBySide(depth: number): Query {
    const required: Query[] = [];
    const optional: Query[] = [];
    do {
      const isSigned = this.next === "+" || this.next === "-";
      const parts = [this.operand(depth)];
      while (this.take("AND")) parts.push(this.operand(depth));
      (this.anyIsEnough && !isSigned ? optional : required).push(joined("all", parts));
    } while (this.next && this.next !== "OR" && this.next !== ")");
    return joined("all", optional.length > 0 ? [...required, joined("any", optional)] : required);
  }

  private operand(depth: number): Query {
    if (depth > MAX_DEPTH) throw malformed(`is nested more than ${MAX_DEPTH} deep`, "simplify it");
    if (this.take("NOT") || this.take("-")) return { kind: "not", part: this.operand(depth + 1) };
    if (this.take("+")) return this.operand(depth + 1);
    if (this.take("(")) {
      const query = this.alternatives(depth + 1);
      if (!this.take(")")) throw malformed("has an unclosed (", "close it with )");
      return query;
    }
    const term = this.tokens[this.at++];
    if (typeof term === "object") return { kind: "term", term };
    const fault = term ? `has ${term} where a term should be` : "ends where a term should be";
    throw malformed(fault, "add the term; to search for AND, OR or NOT, put it in quotes");
  }
}

/** With `anyIsEnough`, one of the unsigned terms that stand side by side must match, and not all. */
export function parseQuery(tokens: readonly Token[], anyIsEnough = false): Query {
  return new Parser(tokens, anyIsEnough).whole();
}

/** The terms that a matching row may have, which leaves out the excluded ones. */
export function positiveTerms(query: Query, isExcluded = false): Term[] {
  if (query.kind === "term") return isExcluded ? [] : [query.term];
  if (query.kind === "not") return positiveTerms(query.part, !isExcluded);
  return query.parts.flatMap((part) => positiveTerms(part, isExcluded));
}

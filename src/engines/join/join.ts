// A hash join: RIGHT is held and LEFT streams past it, so the result has LEFT's order without a sort.
import { quoted } from "../../core/diagnostics/index.js";
import { NumberList, keyText, type Spelling } from "../../core/spill/index.js";
import { Projection, type Batch, type Context, type Handler, type Row } from "../../core/table/index.js";
import type { KeyRules } from "../../core/values/index.js";
import type { Lookup, LookupFields } from "./lookup.js";

export const JOIN_KINDS = ["inner", "left", "right", "full", "semi", "anti", "cross"] as const;

export type JoinContext = Context<KeyRules & { readonly how: (typeof JOIN_KINDS)[number]; readonly once: boolean }>;

/** Gives a LEFT row's first partner in RIGHT, or 0. */
type FirstMatch = (row: Row) => number;

/** The nth row with a key gets the nth partner. */
function matchesInTurn({ workspace }: JoinContext, lookup: Lookup): FirstMatch {
  const lastTaken = new NumberList(workspace);
  return (row) => {
    const key = lookup.find(row);
    if (key < 0) return 0;
    const previous = lastTaken.get(key);
    const partner = previous === 0 ? lookup.rows.first(key) : lookup.rows.next(previous);
    if (partner !== 0) lastTaken.set(key, partner);
    return partner;
  };
}

/** Every row with a key gets all its partners, which is seldom meant when both sides repeat the key. */
function allMatches({ workspace, notes }: JoinContext, lookup: Lookup, leftKey: readonly number[]): FirstMatch {
  const uses = new NumberList(workspace);
  return (row) => {
    const key = lookup.find(row);
    if (key < 0) return 0;
    if (leftKey.length > 0 && lookup.rows.isRepeated(key) && uses.increase(key, 1) === 2) {
      const cause = `the key ${quoted(keyText(row, leftKey))} is repeated on both sides, so every pair is written`;
      notes.warn(`${cause}; --once uses each row once`, row, "repeated on both sides");
    }
    return lookup.rows.first(key);
  };
}

/** `semi` and `anti`. */
export function filterRows(context: JoinContext, lookup: Lookup): Handler {
  const { options, out } = context;
  const inTurn = options.once ? matchesInTurn(context, lookup) : undefined;
  const wantsMatch = options.how === "semi";
  return {
    rows(batch) {
      for (const row of lookup.ahead(batch)) {
        const matches = inTurn ? inTurn(row) !== 0 : lookup.find(row) >= 0;
        if (matches === wantsMatch) out.row(row);
      }
    },
    parts: lookup.nearMisses,
    end: () => lookup.noteNearMisses(),
  };
}

/** The kinds that write both sides. In a cross join the key has no fields, so every row has the same one. */
export function pairRows(context: JoinContext, lookup: Lookup, fields: LookupFields): Handler {
  const { lookupKey, cells } = fields;
  const { options, header, out, workspace } = context;
  const { how, once } = options;
  const { rows: right } = lookup;
  const firstPartner = once ? matchesInTurn(context, lookup) : allMatches(context, lookup, lookupKey);
  const keepsLeft = how === "left" || how === "full";
  const paired = how === "right" || how === "full" ? new NumberList(workspace) : undefined;
  const widened = new Projection(workspace, [...header.indexes(), ...cells.map(() => -1)]);
  const { width } = header;
  let metRepeatedKey = false;

  /** Writes the row with that partner, or alone for 0. */
  function write(row: Row, partner: number): void {
    if (partner === 0 && !keepsLeft) return;
    const result = widened.of(row);
    const match = partner === 0 ? undefined : right.row(partner);
    for (let cell = 0; match && cell < cells.length; cell++)
      result.point(width + cell, match.start(cell), match.end(cell));
    out.row(result);
  }

  async function writeAllPairs(batch: Batch): Promise<void> {
    for (const row of lookup.ahead(batch)) {
      let partner = firstPartner(row);
      if (partner === 0) write(row, 0);
      for (const first = partner; partner !== 0; partner = once ? 0 : right.next(partner)) {
        metRepeatedKey ||= partner !== first;
        write(row, partner);
        paired?.set(partner, 1);
        if (out.full) await out.drain();
      }
    }
  }

  const targets = cells.map((_, cell) => width + cell);
  const filler =
    once || paired ? undefined : lookup.filler(out, widened, targets, (row) => write(row, firstPartner(row)));
  return {
    rows: filler ?? writeAllPairs,
    parts: {
      take() {
        const part = lookup.nearMisses.take();
        // The warning on keys that both sides repeat needs every use of such a key counted on one thread.
        return metRepeatedKey ? undefined : part;
      },
      merge: (part: Spelling[], linesBefore) => lookup.nearMisses.merge(part, linesBefore),
    },
    async end() {
      lookup.noteNearMisses();
      if (paired) await writeUnpaired(context, lookup, fields, paired);
    },
  };
}

/** The end of a right or full join: RIGHT's rows that are 0 in `paired`. `blanks` has a -1 for each further field. */
export async function writeUnpaired(
  { header, out, workspace }: JoinContext,
  { rows: right, heldKey }: Lookup,
  { lookupKey, cells }: LookupFields,
  paired: NumberList,
  blanks: readonly number[] = [],
): Promise<void> {
  const keyInLeftFields = header.indexes().map((index) => heldKey[lookupKey.indexOf(index)] ?? -1);
  const alone = new Projection(workspace, [...keyInLeftFields, ...cells.keys(), ...blanks]);
  for (let number = 1; number <= right.length; number++) {
    if (paired.get(number) === 0) out.row(alone.of(right.row(number)));
    if (out.full) await out.drain();
  }
}

// The words with which reports label a row of totals.

const WORDS =
  "(?:grand |sub-? ?|sous-)?tota(?:ls?|le|li|les|ux|is|al|lt)(?: g[eé]n[eé]ral| geral)?|sum|summ[ae]|suma|soma|somm[ae]|" +
  "(?:gesamt|end|zwischen)(?:summe|betrag|ergebnis)|(?:ins)?gesamt|eindtotaal|i alt|yhteensä|razem|ogółem|celkem|" +
  "spolu|összesen|ukupno|skupaj|kokku|(?:genel )?toplam|jumlah|tổng(?: cộng)?|итого?|всего|разом|всього|общо|" +
  'σύνολο|סה["״]כ|المجموع|الإجمالي|कुल|รวม|합계|총계|소계';
/** These scripts put no space between words. */
const UNSPACED = "[合总總総小][计計]|总额|總額";
/** A statement's balance is no payment, but a table of accounts may have a row of that name. */
const BALANCE =
  "(?:opening|closing|beginning|starting|ending|final) balance|balance (?:(?:brought|carried) forward|[bc]/f)|" +
  "(?:anfangs|end|schluss|begin|eind)?saldo|kontostand|solde|残高|余额";
const MARKS = String.raw`[\s*=#<>[\]():：._-]*`;

let patterns: Readonly<Record<"any" | "plain" | "leading" | "balance", RegExp>> | undefined;

/**
 * `Total`, `Total: x`, `Total (x)` and `x Total` are `plain` labels. `Total x` is `doubtful`, as it may as well be the
 * name of a shop. `Closing balance` and `Alter Kontostand` name a `balance`.
 */
export function totalLabel(cell: string): "plain" | "doubtful" | "balance" | undefined {
  if (cell.length > 80) return undefined;
  // Made on first use, since they would slow each start.
  patterns ??= {
    // Every run asks this one, and in capitals it compiles much faster than with the flag i.
    any: new RegExp(`${WORDS}|${UNSPACED}|${BALANCE}`.toUpperCase()),
    plain: new RegExp(
      `^${MARKS}(?:${WORDS})\\s*(?:[:：(]|${MARKS}$)|\\s(?:${WORDS})${MARKS}$|^${MARKS}(?:${UNSPACED})|(?:${UNSPACED})${MARKS}$`,
      "i",
    ),
    leading: new RegExp(`^${MARKS}(?:${WORDS})\\s`, "i"),
    balance: new RegExp(`^${MARKS}(?:\\S+ )?(?:${BALANCE})(?:[\\s:]|$)`, "i"),
  };
  if (!patterns.any.test(cell.toUpperCase())) return undefined;
  if (patterns.balance.test(cell)) return "balance";
  return patterns.plain.test(cell) ? "plain" : patterns.leading.test(cell) ? "doubtful" : undefined;
}

export function hasTotalLabel(cells: readonly string[]): boolean {
  return cells.some((cell) => totalLabel(cell) !== undefined);
}

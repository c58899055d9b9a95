// JSON whose numbers keep their digits.

/** A JSON number with the digits that were written, which a double might lose. */
export class JsonNumber {
  constructor(readonly text: string) {}

  toJSON(): number {
    return Number(this.text);
  }
}

const NUMBER_KEY = "\0number";

/** The text must be valid JSON. */
export function parseKeepingDigits(json: string): unknown {
  const marked = json.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (token) =>
    token.startsWith('"') ? token : JSON.stringify({ [NUMBER_KEY]: token }),
  );
  return JSON.parse(marked, (_, value: Record<string, string> | null) =>
    value?.[NUMBER_KEY] ? new JsonNumber(value[NUMBER_KEY]) : value,
  );
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

// The types with which the compiler follows the options of `read` to its records.
import type { FieldTypes, Mutator, ReadOptions, TypedRecord } from "./types.js";

export type None = Record<never, never>;

/** The mutator of a typed field gets that type's value. */
type MutatorsFor<Types extends FieldTypes> = {
  readonly [Name in keyof Types]?: (value: TypedRecord<Types>[Name], record: Parameters<Mutator>[1]) => unknown;
} & Readonly<Record<string, Mutator>>;

export interface InferringOptions<
  Kept extends string,
  Line extends string,
  Types extends FieldTypes,
  Mutators,
> extends Omit<ReadOptions, "mutators"> {
  include?: readonly Kept[];
  types?: Types;
  mutators?: Mutators & NoInfer<MutatorsFor<Types>>;
  lineField?: Line;
  arrays?: false;
}

type Results<Mutators> = {
  -readonly [Name in keyof Mutators]: Mutators[Name] extends (...args: never[]) => infer Result ? Result : unknown;
};

type Flat<Fields> = { [Name in keyof Fields]: Fields[Name] } & {};

/** `Other` is the value of a field that no option names. Names that only the running program knows give `unknown`. */
export type InferredRecord<
  Kept extends string,
  Line extends string,
  Types extends FieldTypes,
  Mutators,
  Other,
> = string extends keyof Types | keyof Mutators
  ? Record<string, unknown>
  : Flat<
      Pick<TypedRecord<Types>, Exclude<Extract<keyof Types, Kept>, keyof Mutators>> &
        Results<Mutators> &
        (string extends Line ? None : Record<Line, number>)
    > &
      Record<string, Other>;

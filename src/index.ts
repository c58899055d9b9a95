// The public library. Every name here is permanent once released.
export { CsvuError } from "./core/diagnostics/index.js";
export { defineCommand, option } from "./library/define-command.js";
export { edit } from "./library/edit.js";
export { transform } from "./library/transform.js";
export { read } from "./library/read/read.js";
export { download } from "./library/write/download.js";
export { stringify, write } from "./library/write/write.js";

export type { CommonOptions, InputOptions, OutputOptions } from "./generated/option-types.js";
export type { Command, OptionSettings } from "./library/define-command.js";
export type { EditOptions } from "./library/edit.js";
export type {
  FieldType,
  FieldTypes,
  Mutator,
  ReadOptions,
  Records,
  Source,
  TypedRecord,
} from "./library/read/types.js";
export type { TransformOptions } from "./library/transform.js";
export type { DownloadOptions, Rows, Target, WriteOptions } from "./library/write/types.js";

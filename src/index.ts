// The public library. Every name here is permanent once released.
export { CsvuError } from "./core/diagnostics/index.js";
export { defineCommand, option } from "./library/define-command.js";
export { defineFormat } from "./library/define-format.js";
export { connect } from "./library/database/connect.js";
export { edit } from "./library/edit.js";
export { transform } from "./library/transform.js";
export { read } from "./library/read/read.js";
export { download } from "./library/write/download.js";
export { stringify, write } from "./library/write/write.js";

export type { CommonOptions, InputOptions, OutputOptions } from "./generated/option-types.js";
export type { Command, OptionSettings } from "./library/define-command.js";
export type { Format } from "./library/define-format.js";
export type { ConnectOptions, Database, Parameter, Statement, Tables } from "./library/database/types.js";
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
export type { DownloadOptions, Rows, Target, WriteFileOptions, WriteOptions } from "./library/write/types.js";

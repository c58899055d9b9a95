// The HTTP headers of a download.
import { compressionByName } from "../../io/compression.js";
import { plainEncodingName } from "../../io/encodings.js";
import type { WriteJob } from "./job.js";

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  csv: "text/csv",
  tsv: "text/tab-separated-values",
  html: "text/html",
  tex: "application/x-tex",
  md: "text/markdown",
  json: "application/json",
  jsonl: "application/x-ndjson",
  yaml: "application/yaml",
  sql: "application/sql",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  parquet: "application/vnd.apache.parquet",
};

export function contentType(filename: string, { format, flags: { outputEncoding = "utf-8" } }: WriteJob): string {
  const compression = compressionByName(filename);
  if (compression) return compression.mediaType;
  const type = MEDIA_TYPES[format] ?? "text/plain";
  if (type.startsWith("application/vnd.")) return type;
  const isUtf8 = plainEncodingName(outputEncoding).startsWith("utf8");
  return `${type}; charset=${isUtf8 ? "utf-8" : outputEncoding.toLowerCase().replace(/[^\w-]/g, "")}`;
}

/** Follows RFC 8187, which allows fewer bare characters than `encodeURIComponent` does. */
function percentEncoded(text: string): string {
  return text.replace(/[^\w!.~-]/gu, (char) => Buffer.from(char).toString("hex").toUpperCase().replace(/../g, "%$&"));
}

export function contentDisposition(filename: string): string {
  const safe = filename.replace(/[\p{Cc}"\\/]/gu, "_");
  const ascii = safe.replace(/[^ -~]/gu, "_");
  return `attachment; filename="${ascii}"${ascii === safe ? "" : `; filename*=UTF-8''${percentEncoded(safe)}`}`;
}

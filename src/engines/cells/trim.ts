// What trim, ltrim and rtrim share.
import { bytes } from "../../core/kernel/index.js";
import {
  eachRow,
  option,
  renamedFields,
  type Context,
  type Handler,
  type OptionValues,
  type Row,
} from "../../core/table/index.js";

export const trimOptions = {
  field: option.fields({ short: "f", help: "The fields to trim (default: all)" }),
  trimFields: option.flag({ help: "Trim the names in the header too" }),
  noTrimValues: option.flag({ help: "Leave the cells as they are" }),
};

function isVisibleAscii(byte: number): boolean {
  return byte > 0x20 && byte < 0x80;
}

/** Checks the bytes, so that most cells need not be decoded. */
function mayHaveOuterSpace(row: Row, index: number): boolean {
  const start = row.start(index);
  const end = row.end(index);
  return start < end && !(isVisibleAscii(bytes[start]!) && isVisibleAscii(bytes[end - 1]!));
}

export function trimCells(
  { options, header, out }: Context<OptionValues<typeof trimOptions>>,
  trim: (text: string) => string,
): Handler {
  const areNamed = options.field.length > 0;
  const fields = areNamed ? options.field.map((name) => header.indexOf(name)) : header.indexes();
  const names = [...header.names];
  for (const index of fields) names[index] = trim(names[index]!);
  out.header(options.trimFields ? renamedFields(header.fields, names) : header.fields);
  if (options.noTrimValues) return eachRow(out);
  return eachRow(out, (row) => {
    for (let at = 0, count = areNamed ? fields.length : row.width; at < count; at++) {
      const index = areNamed ? fields[at]! : at;
      if (!mayHaveOuterSpace(row, index)) continue;
      const text = row.text(index);
      const trimmed = trim(text);
      if (trimmed.length < text.length) row.set(index, trimmed);
    }
    return row;
  });
}

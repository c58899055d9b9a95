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
  out.header(options.trimFields ? renamedFields(header.fields, header.names.map(trim)) : header.fields);
  if (options.noTrimValues) return eachRow(out);
  return eachRow(out, (row) => {
    for (let index = 0; index < row.width; index++) {
      if (!mayHaveOuterSpace(row, index)) continue;
      const text = row.text(index);
      const trimmed = trim(text);
      if (trimmed.length < text.length) row.set(index, trimmed);
    }
    return row;
  });
}

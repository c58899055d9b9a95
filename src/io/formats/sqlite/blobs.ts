// Spells a blob as `sql` and Parquet do: printable ASCII as it is, and any other byte as \xNN.

export function blobText(blob: Uint8Array): string {
  const escape = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return Buffer.from(blob.buffer, blob.byteOffset, blob.length)
    .toString("latin1")
    .replace(/[^ -~]|["'\\]/g, escape);
}

export function isBlobText(text: string): boolean {
  return !/[^ -~]|\\(?!x[\dA-F]{2})/.test(text);
}

export function blobOf(text: string): Buffer {
  const unescape = (_: string, digits: string): string => String.fromCharCode(parseInt(digits, 16));
  return Buffer.from(text.replace(/\\x(..)/g, unescape), "latin1");
}

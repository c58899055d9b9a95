/** Whether a byte is an ASCII digit. */
export function isDigit(byte: number | undefined): boolean {
  return (byte! - 0x30) >>> 0 <= 9;
}

import type { Zippable } from "fflate";

export interface ZipMember {
  readonly name: string;
  readonly content: Uint8Array;
  /** Not compressed. */
  readonly stored: boolean;
}

/** Packs the members in order. They carry no time of their own, so the same members give the same bytes. */
export async function writeZip(members: readonly ZipMember[]): Promise<Uint8Array> {
  const { zipSync } = await import("fflate");
  const files: Zippable = Object.fromEntries(
    members.map(({ name, content, stored }) => [name, [content, { level: stored ? 0 : 6 }]]),
  );
  return zipSync(files, { mtime: new Date(1980, 0, 2) });
}

// The pack is the file that bin/csvu.js runs. It holds a table of 32-bit offsets, then the source and the code cache of each script in turn,
// then the name of the build of Node that wrote the caches. The table has the start of every part, and lastly
// the end of the file.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const PACK = fileURLToPath(new URL("../../dist/cli.pack", import.meta.url));

export function packBytes(scripts, nodeBuild = "") {
  const parts = scripts.flatMap(({ source, cache = Buffer.alloc(0) }) => [source, cache]);
  parts.push(Buffer.from(nodeBuild));
  const offsets = [4 * (parts.length + 1)];
  for (const part of parts) offsets.push(offsets.at(-1) + part.length);
  return Buffer.concat([Buffer.from(Uint32Array.from(offsets).buffer), ...parts]);
}

export function writePack(scripts, nodeBuild) {
  writeFileSync(`${PACK}.new`, packBytes(scripts, nodeBuild));
  renameSync(`${PACK}.new`, PACK);
}

export function readPack() {
  const data = readFileSync(PACK);
  const part = (index) => data.subarray(data.readUInt32LE(4 * index), data.readUInt32LE(4 * index + 4));
  const count = (data.readUInt32LE(0) / 4 - 2) / 2;
  return Array.from({ length: count }, (_, id) => ({ source: part(2 * id), cache: part(2 * id + 1) }));
}

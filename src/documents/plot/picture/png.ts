// Converts an SVG to a PNG with resvg.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

type Rasteriser = typeof import("@resvg/resvg-wasm");

/** resvg may be started only once in a process. */
let started: Promise<Rasteriser> | undefined;

async function start(): Promise<Rasteriser> {
  const resvg = await import("@resvg/resvg-wasm");
  await resvg.initWasm(await readFile(createRequire(import.meta.url).resolve("@resvg/resvg-wasm/index_bg.wasm")));
  return resvg;
}

/** Uses no font but the one given, so every machine draws the same pixels. */
export async function rasterise(svg: string, fontFile: Uint8Array): Promise<Uint8Array> {
  const { Resvg } = await (started ??= start());
  const drawing = new Resvg(svg, { font: { fontBuffers: [fontFile] } });
  const image = drawing.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    drawing.free();
  }
}

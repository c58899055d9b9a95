// Builds what bin/csvu.js runs: the program in chunks, and their compiled code.
import { mkdirSync } from "node:fs";
import { linkChunks } from "./link.js";
import { writePack } from "./pack.js";
import { splitProgram } from "./split.js";
import { warmUp } from "./warm-up.js";

export async function buildProgram() {
  mkdirSync("dist", { recursive: true });
  writePack(await linkChunks(await splitProgram()));
  warmUp();
}

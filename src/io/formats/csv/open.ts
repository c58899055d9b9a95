import type { RowSource } from "../../../core/table/index.js";
import { TextSource } from "../../input/text-source.js";
import type { ReadSetup } from "../contract.js";
import { CsvReader } from "./reader.js";

export async function openCsv(setup: ReadSetup): Promise<RowSource> {
  return CsvReader.open(await TextSource.open(setup.source, setup.name, setup.options, setup.notes), setup);
}

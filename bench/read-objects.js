// node read-objects.js LIBRARY FILE: reads the file as objects, with the library's fastest streaming API, and prints
// a checksum of the records.
import { createReadStream } from "node:fs";

let records = 0;
let checksum = 0;

function take(batch) {
  for (const record of batch) {
    records++;
    for (const name in record) {
      const text = record[name];
      checksum = (Math.imul(checksum, 31) + name.length + text.length + (text ? text.charCodeAt(0) : 0)) | 0;
    }
  }
}

const READERS = {
  async csvu(path) {
    const { read } = await import("../dist/index.js");
    for await (const batch of read(path).batches()) take(batch);
  },
  async "csv-parse"(path) {
    const { parse } = await import("csv-parse");
    const parser = createReadStream(path).pipe(parse({ columns: true }));
    await new Promise((end, error) =>
      parser
        .on("data", (record) => take([record]))
        .on("end", end)
        .on("error", error),
    );
  },
  async papaparse(path) {
    const { default: Papa } = await import("papaparse");
    const settings = { header: true, skipEmptyLines: true, chunk: ({ data }) => take(data) };
    await new Promise((complete, error) =>
      Papa.parse(createReadStream(path, "utf8"), { ...settings, complete, error }),
    );
  },
  async udsv(path) {
    const { inferSchema, initParser } = await import("udsv");
    let parser;
    for await (const text of createReadStream(path, "utf8")) {
      parser ??= initParser(inferSchema(text));
      parser.chunk(text, parser.stringObjs, (record) => void take([record]));
    }
    parser.end();
  },
};

const [library, path] = process.argv.slice(2);
await READERS[library](path);
console.log(records, checksum);

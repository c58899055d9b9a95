// Reads an input over HTTP. Node's own fetch takes no proxy, and accepts a reply that was cut short.
import { STATUS_CODES } from "node:http";
import { unescape } from "node:querystring";
import { pipeline } from "node:stream";
import { createBrotliDecompress, createInflate } from "node:zlib";
import type { Dispatcher } from "undici";
import { CsvuError, messageOf, quoted } from "../../core/diagnostics/index.js";
import { announceWait } from "../watcher.js";
import { ByteSource } from "./byte-source.js";
import { gunzip } from "./gunzip.js";

const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const PARTIAL_CONTENT = 206;

type Reply = Dispatcher.ResponseData;

function failure(name: string, cause: string, hint = "check the address and the connection"): CsvuError {
  return new CsvuError(`cannot download: ${cause}`, { code: "io", file: name, hint });
}

function downloadError(error: unknown, name: string): CsvuError {
  if (error instanceof CsvuError) return error;
  // A host with several addresses fails once for each.
  return failure(name, messageOf(error instanceof AggregateError ? error.errors[0] : error));
}

/** As curl does, this takes a bare `host:port` too. */
function proxyIn(variable: string, name: string): string {
  const given = process.env[variable] ?? process.env[variable.toUpperCase()] ?? "";
  const url = given === "" || given.includes("://") ? given : `http://${given}`;
  if (url === "" || URL.canParse(url)) return url;
  throw failure(name, `${variable} is not a valid URL`, "set it as in http://proxy.example:3128");
}

function headerOf({ headers }: Reply, header: string): string | undefined {
  return [headers[header]].flat().at(-1);
}

/** Follows redirects. A user and password go only to the origin whose URL holds them. */
async function finalReply(address: string, name: string, dispatcher: Dispatcher): Promise<Reply> {
  const logins = new Map<string, string>();
  let url = new URL(address);
  for (let count = 0; count <= MAX_REDIRECTS; count++) {
    const { origin, username, password } = url;
    if (username || password) logins.set(origin, Buffer.from(unescape(`${username}:${password}`)).toString("base64"));
    const authorization = logins.has(origin) ? `Basic ${logins.get(origin)}` : undefined;
    const headers = { accept: "*/*", "accept-encoding": "gzip", "user-agent": "csvu", authorization };
    const reply = await dispatcher.request({ origin, path: url.pathname + url.search, method: "GET", headers });
    // Whoever reads the body gets its errors. Errors in a body that nobody reads must not end the process.
    reply.body.on("error", () => undefined);
    const location = headerOf(reply, "location");
    if (!REDIRECTS.includes(reply.statusCode) || location === undefined) return reply;
    reply.body.destroy();
    url = new URL(Buffer.from(location, "latin1").toString(), url);
    if (!/^https?:$/.test(url.protocol)) throw failure(name, `the server redirects to a ${url.protocol} address`);
  }
  throw failure(name, `the server redirects more than ${MAX_REDIRECTS} times`);
}

function checkStatus({ statusCode }: Reply, name: string): void {
  if (statusCode < 300 && statusCode !== PARTIAL_CONTENT) return;
  const hint = statusCode === 401 ? "give the right user and password in the URL, before an @ and the host" : undefined;
  throw failure(name, `the server answered ${statusCode} ${STATUS_CODES[statusCode] ?? ""}`.trim(), hint);
}

async function* received(body: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  try {
    yield* body;
  } catch (error) {
    throw failure(name, `the reply is cut short or damaged (${messageOf(error)})`, "try again");
  }
}

/** Only gzip is asked for, but a server may have stored the file in another coding. */
function decoded(reply: Reply, name: string): AsyncIterable<Buffer> {
  const coding = headerOf(reply, "content-encoding")?.toLowerCase() ?? "";
  if (coding === "gzip" || coding === "x-gzip") return gunzip(ByteSource.of(received(reply.body, name)), name);
  if (/^(zstd|compress)$|,/.test(coding))
    throw failure(name, `the reply is compressed as ${quoted(coding)}`, "fetch it with curl --compressed");
  const engine = coding === "br" ? createBrotliDecompress() : coding === "deflate" ? createInflate() : undefined;
  return received(engine ? pipeline(reply.body, engine, () => undefined) : reply.body, name);
}

/** `name` is the address without its user and password. */
export async function download(address: string, name: string): Promise<ByteSource> {
  if (!URL.canParse(address))
    throw failure(name, "this is not a valid URL", "check it, and write / ? # in a password as %2F %3F %23");
  const { EnvHttpProxyAgent } = await import("undici");
  const waitFor = announceWait(`${name}: waiting for the server`);
  let agent: Dispatcher | undefined;
  try {
    // Most proxies refuse a tunnel to the port of plain HTTP.
    const proxies = { httpProxy: proxyIn("http_proxy", name), httpsProxy: proxyIn("https_proxy", name) };
    agent = new EnvHttpProxyAgent({ ...proxies, proxyTunnel: false });
    const reply = await waitFor(finalReply(address, name, agent));
    checkStatus(reply, name);
    const body = ByteSource.of(decoded(reply, name));
    return new ByteSource({
      charset: /;\s*charset\s*=\s*["']?([\w.:-]+)/i.exec(headerOf(reply, "content-type") ?? "")?.[1],
      pull: () => waitFor(body.next()),
      close: () => agent!.destroy(),
    });
  } catch (error) {
    await agent?.destroy();
    throw downloadError(error, name);
  }
}

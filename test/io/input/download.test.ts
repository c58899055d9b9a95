import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { announceWait, watched } from "../../../src/io/watcher.js";
import { csvu, inFolder } from "../../helpers/csvu.js";
import { read } from "../../helpers/files.js";
import { serve } from "../../helpers/server.js";

const TABLE = "a,b\n1,2\n";
const withLogin = (url, login = "ann:ses%40me") => url.replace("//", `//${login}@`);
const serveRaw = (head, body) =>
  serve(({ socket }) =>
    socket.end(Buffer.concat([Buffer.from(`HTTP/1.1 200 OK\r\n${head}\r\n\r\n`), Buffer.from(body)])),
  );
const half = (data) => data.subarray(0, -5);

beforeEach(() => {
  for (const name of ["http_proxy", "https_proxy", "no_proxy"]) vi.stubEnv(name, "");
});
afterEach(() => void vi.unstubAllEnvs().useRealTimers());

test.each([
  ["no last chunk", "Transfer-Encoding: chunked", `8\r\n${TABLE}\r\n`],
  ["no last chunk before a close", "Connection: close\r\nTransfer-Encoding: chunked", `8\r\n${TABLE}\r\n`],
  ["fewer bytes than its length", "Connection: close\r\nContent-Length: 99", TABLE],
  ["half a gzip body", "Connection: close\r\nContent-Encoding: gzip", half(gzipSync(TABLE))],
  ["none of its gzip body", "Connection: close\r\nContent-Encoding: gzip", ""],
  ["half a deflate body", "Connection: close\r\nContent-Encoding: deflate", half(deflateSync(TABLE))],
])("a reply with %s is an error, and the old output stays", async (_, head, body) => {
  inFolder({ "out.csv": "good\n" });
  expect((await csvu(["csv", await serveRaw(head, body), "-o", "out.csv", "-O"])).exit).toBe(2);
  expect(read("out.csv")).toBe("good\n");
});

test.each([
  ["identity", TABLE],
  ["gzip", gzipSync(TABLE)],
  ["deflate", deflateSync(TABLE)],
  ["br", brotliCompressSync(TABLE)],
])("a whole reply in the coding %s is read", async (coding, body) => {
  const url = await serveRaw(`Connection: close\r\nContent-Encoding: ${coding}`, body);
  expect(await csvu(["csv", url])).toMatchObject({ exit: 0, stdout: TABLE });
});

test.each([
  ["ISO-8859-15", Buffer.from("a\n\xa4\n", "latin1"), /^$/],
  ['"iso-8859-15"', gzipSync(Buffer.from("a\n\xa4\n", "latin1")), /^$/],
  ["iso-8859-1", Buffer.from("a\n\x80\n", "latin1"), /^$/],
  ["iso-8859-15", "\ufeffa\n€\n", /^$/],
  ["iso-8859-1", "a\n€\n", /read as the UTF-8/],
  ["klingon", "a\n€\n", /unknown/],
])("the charset %s is weighed against the bytes", async (charset, body, warning) => {
  const url = await serveRaw(`Connection: close\r\nContent-Type: text/csv; charset=${charset}`, body);
  expect(await csvu(["csv", url])).toMatchObject({ stdout: "a\n€\n", stderr: expect.stringMatching(warning) });
});

test("a login follows a redirect within its origin, and no other", async () => {
  const seen = [];
  const other = await serve((request, response) => {
    seen.push(request.headers.authorization);
    response.end(TABLE);
  });
  const url = await serve((request, response) => {
    seen.push(request.headers.authorization);
    response.writeHead(302, { location: request.url === "/" ? `${url}/next` : other }).end();
  });
  expect((await csvu(["csv", withLogin(url)])).stdout).toBe(TABLE);
  const login = `Basic ${btoa("ann:ses@me")}`;
  expect(seen).toEqual([login, login, undefined]);
});

test("redirects in a circle are an error", async () => {
  const url = await serve((_, response) => response.writeHead(302, { location: "/" }).end());
  expect((await csvu(["csv", url])).stderr).toContain("more than 20 times");
});

test("no message or result shows a password", async () => {
  const url = await serve((request, response) => response.writeHead(request.url === "/t.csv" ? 200 : 401).end(TABLE));
  const table = withLogin(`${url}/t.csv`, "ann:sesame");
  for (const args of [
    ["csv", withLogin(url, "ann:sesame")],
    ["csv", withLogin(url, "ann:sesame/x")],
    ["csv", table, table],
    ["csv", table, "--inplace"],
    ["csv", table, "--to", "sql"],
    ["info", table],
    ["to-html", table],
    ["diff", table, table],
    ["sum", "-f", "lacking", table],
    ["concat", "--source-field", "from", table],
    ["sql", "from lacking", `t=${table}`],
  ]) {
    const { stdout, stderr } = await csvu(args);
    expect(stdout + stderr, args.join(" ")).not.toContain("sesame");
  }
});

test("http_proxy is used with its login, unless no_proxy names the host", async () => {
  const url = await serve((_, response) => response.end("from\norigin\n"));
  const proxy = await serve(({ headers, url }, response) =>
    response.end(`from\n${url} ${headers["proxy-authorization"]}\n`),
  );
  vi.stubEnv("http_proxy", withLogin(proxy).replace("http://", ""));
  expect((await csvu(["csv", url])).stdout).toBe(`from\n${url}/ Basic ${btoa("ann:ses@me")}\n`);
  vi.stubEnv("no_proxy", "127.0.0.1");
  expect((await csvu(["csv", url])).stdout).toBe("from\norigin\n");
});

test("only the first long wait is announced", async () => {
  vi.useFakeTimers();
  const waiting = vi.fn();
  await watched({ waiting, end() {} }, async () => {
    const waitFor = announceWait("waiting");
    for (const [milliseconds, calls] of [
      [2000, 0],
      [2000, 0],
      [4000, 1],
      [4000, 1],
    ]) {
      const wait = waitFor(new Promise((resolve) => setTimeout(resolve, milliseconds)));
      await Promise.all([wait, vi.advanceTimersByTimeAsync(milliseconds)]);
      expect(waiting).toHaveBeenCalledTimes(calls);
    }
  });
});
